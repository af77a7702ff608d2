import { isUtf8 } from 'node:buffer';
import { decode } from '../../git/bytes';
import { unquote } from '../../git/quoting';
import { problems, refuse } from '../problems';

const LARGEST_LIST_FILE = 64 * 1024 * 1024;

export function checkListSize(size: number): void {
  if (size > LARGEST_LIST_FILE) refuse(problems.listTooLarge());
}

/** Text by its byte-order mark. UTF-16 without one shows by its zero bytes, which a NUL-separated list never has in such numbers. */
function decodeList(bytes: Buffer): string {
  const mark = bytes.subarray(0, 4).toString('hex');
  if (mark === 'fffe0000' || mark === '0000feff') refuse(problems.listInUtf32());
  const zerosAt = (parity: number): number =>
    bytes.subarray(0, 4096).filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const hasLineEnd = (bigEndian: boolean): boolean => bytes.includes(Buffer.from(bigEndian ? [0, 10] : [10, 0]));
  const looksWide = (parity: number): boolean =>
    bytes.length % 2 === 0 &&
    zerosAt(parity) > Math.min(bytes.length, 4096) / 4 &&
    zerosAt(parity) > 2 * zerosAt(1 - parity) &&
    (hasLineEnd(!parity) || zerosAt(parity) > 3);
  if (mark.startsWith('fffe') || looksWide(1)) return new TextDecoder('utf-16le').decode(bytes);
  if (mark.startsWith('feff') || looksWide(0)) return new TextDecoder('utf-16be').decode(bytes);
  const text = decode(bytes).replace(/^\uFEFF/, '');
  if (isUtf8(bytes) || text.includes('\0')) return text;
  const line = text.split('\n').findIndex((content) => !content.isWellFormed()) + 1;
  return refuse(problems.listInCodePage(line));
}

/**
 * The pathspecs in a file as `--pathspec-from-file` reads it, or as Windows tools save it. `isTracked` settles what an
 * unquoted line leaves open: whether its backslashes, outer spaces and accents are part of a real name.
 */
export function parsePathList(bytes: Buffer, isTracked: (path: string) => boolean): string[] {
  checkListSize(bytes.length);
  const text = decodeList(bytes);
  if (text.includes('\0'))
    return text
      .split('\0')
      .filter((entry) => entry.trim())
      .map((entry) => (isTracked(entry) ? `:(literal)${entry}` : entry));
  // Ctrl+Z ends some files from old Windows tools.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).split(/\r\n|\n|\r/).flatMap((line, at) => {
    const trimmed = line.trim();
    if (!trimmed) return [];
    const inner = /^"(.*)"$/.exec(trimmed)?.[1];
    if (trimmed.startsWith('"') && inner === undefined && !isTracked(line)) {
      refuse(problems.listWithOpenQuote(at + 1));
    }
    const slashed = (inner ?? trimmed).replaceAll('\\', '/');
    const unquoted = unquote(trimmed);
    const readings = [unquoted ?? line, line, slashed, slashed.normalize('NFC'), slashed.normalize('NFD')];
    const exact = readings.find((reading) => isTracked(reading.replace(/^\.\//, '')));
    // A tracked name is meant as it stands, even if it looks like a pattern.
    if (exact) return [`:(literal)${exact}`];
    // "src\new.txt" from Copy as Path is also well-formed git quoting, but git quotes only for a reason.
    return [unquoted !== undefined && /\\[0-7"\\]/.test(trimmed) ? unquoted : slashed];
  });
}
