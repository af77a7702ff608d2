// The entry of every npm script. It is plain JavaScript because it must run before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const root = path.dirname(import.meta.dirname);
const [task, ...args] = process.argv.slice(2);
const script = path.join(root, 'scripts', `${task}.ts`);

if (!existsSync(script)) {
  console.error(`There is no task "${task}". "npm run" lists them.`);
  process.exit(2);
}

// npm also runs `prepare` while it installs this clone's own dependencies. Doing nothing then keeps that install
// independent of the sources, and keeps the `npm ci` below from calling itself.
if (task !== 'prepare' || !isOwnInstall()) {
  if (!dependenciesMatchLockFile()) installDependencies();
  const require = createRequire(import.meta.url);
  process.argv = [process.execPath, script, ...args];
  await import('tsx');
  require(script);
}

function isOwnInstall() {
  const { npm_command: command, npm_config_local_prefix: project } = process.env;
  if (!project || ['pack', 'publish', 'run', 'run-script'].includes(command)) return false;
  // The native call also settles letter case, such as that of a drive.
  return realpathSync.native(project) === realpathSync.native(root);
}

// Versions rather than file times: a switch of branch touches the lock file without changing it.
function dependenciesMatchLockFile() {
  const record = path.join(root, 'node_modules', '.package-lock.json');
  if (!existsSync(record)) return false;
  const packagesOf = (file) => JSON.parse(readFileSync(file, 'utf8')).packages;
  const installed = packagesOf(record);
  return Object.entries(packagesOf(path.join(root, 'package-lock.json'))).every(
    ([name, wanted]) => name === '' || wanted.optional || installed[name]?.version === wanted.version,
  );
}

function installDependencies() {
  console.error('Installing dependencies with "npm ci".');
  // On Windows, `npm` itself is a batch file, which cannot be started without a shell.
  const bundled = path.join(path.dirname(process.execPath), 'node_modules', 'npm', 'bin', 'npm-cli.js');
  const npm = process.env.npm_execpath ?? (existsSync(bundled) ? bundled : undefined);
  const [program, ...rest] = [...(npm ? [process.execPath, npm] : ['npm']), 'ci', '--include=dev', '--no-audit'];
  const { status, error } = spawnSync(program, [...rest, '--no-fund'], { cwd: root, stdio: 'inherit' });
  if (error) console.error(`Could not start npm: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}
