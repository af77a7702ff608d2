import * as fs from 'node:fs';
import path from 'node:path';
import { newFolder } from './repository';

export async function withEnvironment(variables: Record<string, string>, run) {
  const before = { ...process.env };
  Object.assign(process.env, variables);
  try {
    return await run();
  } finally {
    for (const name of Object.keys(variables)) {
      if (name in before) process.env[name] = before[name];
      else delete process.env[name];
    }
  }
}

/** A program that runs this script, and then the real git. */
export function gitWrapper(script: string, folder = 'bin') {
  const file = path.join(newFolder(folder), 'git');
  fs.writeFileSync(file, `#!/bin/sh\n${script}\nexec git "$@"\n`, { mode: 0o755 });
  return file;
}

/** Aborts once `file` exists, which a hook or filter creates to say that git has got that far. */
export function abortWhenCreated(file: string) {
  const controller = new AbortController();
  const timer = setInterval(() => fs.existsSync(file) && (clearInterval(timer), controller.abort()), 10).unref();
  return { signal: controller.signal };
}
