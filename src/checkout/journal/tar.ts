export const BLOCK = 512;

/** The ustar header of a small regular file with a short ASCII name. */
export function tarHeader(name: string, size: number): Buffer {
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, '0');
  header.write(name, 0);
  header.write('0000600\x000000000\x000000000', 100);
  header.write(`${octal(size, 11)}\0${octal(Math.floor(Date.now() / 1000), 11)}`, 124);
  header.write('        0', 148);
  header.write('ustar\x0000', 257);
  let checksum = 0;
  for (let at = 0; at < 265; at++) checksum += header[at] as number;
  header.write(`${octal(checksum, 6)}\0`, 148);
  return header;
}

export function tarPadding(size: number): Buffer {
  return Buffer.alloc((BLOCK - (size % BLOCK)) % BLOCK);
}
