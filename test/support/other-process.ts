import * as fs from 'node:fs';
import path from 'node:path';
import { open } from '../../src/checkout';

function listing(folder: string) {
  const describe = (name) => {
    const stat = fs.lstatSync(path.join(folder, name), { throwIfNoEntry: false });
    return [name, stat?.ino, stat?.size, stat?.ctimeMs];
  };
  try {
    return fs.readdirSync(folder, { recursive: true }).map(describe).join();
  } catch {
    return 'a folder went while it was listed';
  }
}

async function main([folder, json, killAt]: string[]) {
  let [remaining, last] = [-1, ''];
  // A kill after a command that changed nothing would leave the same as one before it.
  const hasChanged = () => last !== (last = listing(folder));
  const onCommand = () => remaining >= 0 && hasChanged() && remaining-- === 0 && process.kill(-process.pid, 'SIGKILL');
  const service = await open(folder, { onCommand });
  remaining = Number(killAt);
  const call = JSON.parse(json);
  const outcome = await (typeof call === 'string' ? service[call]() : service.run(call));
  console.log(JSON.stringify(outcome));
}

void main(process.argv.slice(2));
