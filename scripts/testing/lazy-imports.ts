// tsx leaves `import('./file')` to Node, which cannot load TypeScript. Its ES module loader could, but it makes every
// process start half as slow again, and the tests start thousands.
import Module from 'node:module';

type Compile = (this: unknown, code: string, ...rest: unknown[]) => unknown;

const prototype = Module.prototype as unknown as { _compile: Compile };
const compile = prototype._compile;
prototype._compile = function (code, ...rest) {
  const isSource = /[\\/]src[\\/]checkout[\\/]/.test(String(rest[0]));
  return compile.call(
    this,
    isSource ? code.replace(/\bimport\(("\.[^"]+")\)/g, 'Promise.resolve(require($1))') : code,
    ...rest,
  );
};
