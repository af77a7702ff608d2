import { open } from '../../src/checkout';

async function main([folder, json, killAt]: string[]) {
  let remaining = -1;
  const service = await open(folder, { onCommand: () => remaining-- === 0 && process.kill(-process.pid, 'SIGKILL') });
  remaining = Number(killAt);
  const call = JSON.parse(json);
  const outcome = await (typeof call === 'string' ? service[call]() : service.run(call));
  console.log(JSON.stringify(outcome));
}

void main(process.argv.slice(2));
