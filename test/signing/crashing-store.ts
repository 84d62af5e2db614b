import { InMemoryStore } from '../../src/core/store/memory-store.js';

/** A store whose process dies at a chosen write: that write and all later ones are lost. */
export class CrashingStore extends InMemoryStore {
  writesLeft = Number.POSITIVE_INFINITY;
  reads = 0;
  writes = 0;

  override read(folder: string, name: string) {
    this.reads++;
    return super.read(folder, name);
  }

  override async write(folder: string, name: string, text: string) {
    this.#spend();
    await super.write(folder, name, text);
  }

  override async remove(folder: string, name: string) {
    this.#spend();
    await super.remove(folder, name);
  }

  #spend() {
    if (this.writesLeft-- <= 0) throw new Error('killed');
    this.writes++;
  }
}
