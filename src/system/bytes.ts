import { isUtf8 } from 'node:buffer';

// Git names are bytes. A byte that is not UTF-8 becomes a lone surrogate, so that
// two such names never read as one and each can be written back exactly.
const STRAY_BYTE_BASE = 0xdc00;
const PIECE = 64 * 1024;

export function decode(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const lead = bytes.readUInt8(at);
    const character = bytes.subarray(at, at + (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1));
    const valid = isUtf8(character);
    text += valid ? character.toString() : String.fromCharCode(STRAY_BYTE_BASE + lead);
    at += valid ? character.length : 1;
  }
  return text;
}

export function encode(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  return Buffer.concat(
    Array.from(text, (character) => {
      const byte = character.charCodeAt(0) - STRAY_BYTE_BASE;
      return byte >= 0x80 && byte <= 0xff ? Buffer.of(byte) : Buffer.from(character);
    }),
  );
}

export function splitFields(output: Buffer): string[] {
  const fields = decode(output).split('\0');
  if (fields.at(-1) === '') fields.pop();
  return fields;
}

/** Decoded a piece at a time, for a reader that pauses. */
export function* eachField(output: Buffer): Generator<string> {
  for (let start = 0, end; start < output.length; start = end) {
    end = output.indexOf(0, start + PIECE) + 1 || output.length;
    yield* splitFields(output.subarray(start, end));
  }
}

export function joinFields(fields: Iterable<string>): string {
  return Array.from(fields, (field) => `${field}\0`).join('');
}

/** The fields of a stream, a batch for each chunk, so that the first never wait for the last. */
export async function* streamFields(chunks: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = rest.length ? Buffer.concat([rest, chunk]) : chunk;
    const end = bytes.lastIndexOf(0) + 1;
    rest = bytes.subarray(end);
    if (end) yield splitFields(bytes.subarray(0, end));
  }
}
