/** Local files that metadata names, such as an image. */

import { readFile, stat } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { lookup } from 'mrmime';
import type { Context } from '../../context.js';
import { BadgesmithError, systemErrorCode } from '../../errors.js';
import { readablePath } from '../../input/files.js';
import { isImagePlaceholder, isPlaceholder } from '../../input/placeholders.js';
import { sha256 } from '../../protocol/hash.js';
import { isJsonObject, type JsonObject } from '../../text/json.js';
import { quote } from '../../text/quote.js';
import type { PublicFile } from '../publishers/publisher.js';
import { unresolved } from './slots.js';

const MAX_FILE_MB = 25;
const MEDIA_FIELDS = ['image', 'bannerImage', 'video', 'animation_url'];
/** A scheme has at least two letters, which tells it from a Windows drive. */
const REMOTE = /^(?!file:)[a-z][a-z\d+.-]+:/i;

/** A copy of the document with each link to media replaced. */
export function mapMedia(document: JsonObject, change: (link: string) => string): JsonObject {
  const members = Object.entries(document).map(([name, member]) => {
    if (MEDIA_FIELDS.includes(name) && typeof member === 'string' && member.trim()) return [name, change(member)];
    if (name !== 'additionalInfo' || !Array.isArray(member)) return [name, member];
    return [name, member.map((item) => (isJsonObject(item) ? mapMedia(item, change) : item))];
  });
  return Object.fromEntries(members);
}

export function mediaLinks(document: JsonObject): string[] {
  const links: string[] = [];
  mapMedia(document, (link) => {
    links.push(link);
    return link;
  });
  return links;
}

/** The files that a document names. It throws at an image that is still a placeholder. */
export function localMedia(document: JsonObject, path: string): string[] {
  const links = mediaLinks(document);
  const standIn = links.find((link) => isImagePlaceholder(link.trim()) || isPlaceholder(link));
  if (standIn) throw unresolved(path, standIn, "Put the image's URL or its file's path there.");
  return links.filter((link) => !REMOTE.test(link.trim()));
}

/** Whatever it reads becomes public, so it takes nothing but media. The file keeps the name that was typed. */
export async function readMedia(context: Context, typed: string, path: string): Promise<PublicFile> {
  const real = await readablePath(context, typed, path).catch((error: unknown) => {
    const missing = error instanceof BadgesmithError && error.code === 'invalid_input';
    throw missing ? new BadgesmithError('media_unreadable', error.message, { path, hint: NAME_MEDIA }) : error;
  });
  const type = lookup(extname(real)) ?? '';
  if (basename(real).startsWith('.') || !/^(?:image|video|audio|model)\//.test(type)) {
    throw unreadableFile(path, typed, 'is hidden, or is not an image, a video, a sound or a 3D model', NAME_MEDIA);
  }
  const bytes = await readPublicFile(real, path);
  if (bytes.length === 0) throw unreadableFile(path, typed, 'is empty', NAME_MEDIA);
  return { name: typed, type, bytes };
}

/** Its name in public, which says nothing of where it lay. */
export function publicName({ name, bytes }: PublicFile): string {
  return sha256(bytes).toString('hex', 0, 16) + (/\.[a-z\d]{1,5}$/i.exec(name)?.[0].toLowerCase() ?? '');
}

export async function readPublicFile(real: string, path: string): Promise<Buffer> {
  const fail = (error: unknown): never => {
    throw unreadableFile(path, real, `cannot be read (${systemErrorCode(error)})`, 'Check its permissions.');
  };
  const details = await stat(real).catch(fail);
  if (!details.isFile()) throw unreadableFile(path, real, 'is not a plain file', 'Name a file.');
  if (details.size > MAX_FILE_MB * 2 ** 20) {
    throw unreadableFile(
      path,
      real,
      `is larger than ${MAX_FILE_MB} MB`,
      'Make it smaller, or host it and give its URL.',
    );
  }
  return readFile(real).catch(fail);
}

export function unreadableFile(path: string, file: string, cause: string, hint: string): BadgesmithError {
  return new BadgesmithError('media_unreadable', `${path}: ${quote(file, 200)} ${cause}.`, { path, hint });
}

const NAME_MEDIA = 'Give an https:, ipfs: or data: URI, or the absolute path of a file such as logo.png.';
