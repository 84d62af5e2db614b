import { buildExecutable } from './bundler.js';

await buildExecutable();
