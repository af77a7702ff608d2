// Compiling would be a third of what the hook adds to a start of Node. So V8's compiled code is kept beside the bundle, where
// it deserves the same trust and goes with the same uninstall. Node can do this itself only from version 22.
import { createHash } from 'node:crypto';
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

const SEAL_BYTES = 20;
/** V8 compiles only what runs, and a first snapshot does not run all that the later ones do. */
const LEARNING_RUNS = 2;

interface Cache {
  /** How many runs have added to it. */
  runs: number;
  code: Buffer;
}

export interface Loaded<T> {
  exports: T;
  /** Call after a run that did its usual work. */
  keepCode: () => void;
}

/** V8 checks only the source's length, and crashes on damaged code. */
const sealOf = (source: Buffer, code: Buffer): Buffer => createHash('sha1').update(source).update(code).digest();

function readCache(file: string, source: Buffer): Cache | undefined {
  try {
    const bytes = readFileSync(file);
    const [seal, code] = [bytes.subarray(0, SEAL_BYTES), bytes.subarray(SEAL_BYTES + 4)];
    return sealOf(source, code).equals(seal) ? { runs: bytes.readUInt8(SEAL_BYTES), code } : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(file: string, source: Buffer, { runs, code }: Cache): void {
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, Buffer.concat([sealOf(source, code), Buffer.of(runs, 0, 0, 0), code]));
    renameSync(draft, file);
  } catch {
    // An installation that cannot be written to is only slower.
    rmSync(draft, { force: true });
  }
}

/** Runs a CommonJS bundle that requires only Node's own modules. */
export function loadWithCodeCache<T>(bundle: string): Loaded<T> {
  const file = `${bundle}.${process.arch}-${process.versions.v8}.cache`;
  const source = readFileSync(bundle);
  const cache = readCache(file, source);
  const wrapped = `(function(module,require){${source.toString()}\n})`;
  const script = new Script(wrapped, { filename: bundle, cachedData: cache?.code });
  const loaded = { exports: {} as T };
  // With a bare `require`, esbuild would have this file load a helper from another.
  const load = (name: string): unknown => module.require(name);
  (script.runInThisContext() as (module: typeof loaded, require: typeof load) => void)(loaded, load);
  const runs = cache && !script.cachedDataRejected ? cache.runs : 0;
  return {
    exports: loaded.exports,
    keepCode() {
      if (runs < LEARNING_RUNS) writeCache(file, source, { runs: runs + 1, code: script.createCachedData() });
    },
  };
}
