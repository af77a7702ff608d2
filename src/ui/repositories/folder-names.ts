import { sep } from 'node:path';

/** The folder's name, with as many of its parents as it takes to tell it from the others. */
export function distinctName(folder: string, all: string[]): string {
  const ending = (path: string, depth: number): string => path.split(sep).slice(-depth).join(sep);
  const others = all.filter((other) => other !== folder);
  let depth = 1;
  while (others.some((other) => ending(other, depth) === ending(folder, depth))) depth++;
  return ending(folder, depth) || folder;
}
