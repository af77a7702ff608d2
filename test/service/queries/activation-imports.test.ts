import assert from 'node:assert/strict';
import { build } from 'esbuild';
import { forNode } from '../../../scripts/build/bundles';

describe('activation', () => {
  it('imports neither commands, pickers, their queries nor the write path', async () => {
    const { metafile } = await build({
      ...forNode,
      entryPoints: ['src/extension.ts'],
      external: ['vscode'],
      metafile: true,
      write: false,
    });
    const loaded = new Set(['src/extension.ts']);
    for (const file of loaded)
      for (const { path, kind, external } of metafile.inputs[file].imports)
        if (kind !== 'dynamic-import' && !external) loaded.add(path);

    assert.ok(loaded.has('src/checkout/internal.ts'));
    for (const file of [
      'ui/commands',
      'ui/parts/picker',
      'checkout/queries/index',
      'checkout/engine',
      'checkout/snapshots/index',
      'ui/snapshots/watcher',
    ]) {
      assert.ok(`src/${file}.ts` in metafile.inputs, `${file} is gone`);
      assert.ok(!loaded.has(`src/${file}.ts`), `${file} is loaded`);
    }
    assert.deepEqual(
      [...loaded].filter((file) => /checkout\/operations\/|simple-git/.test(file)),
      [],
    );
  });
});
