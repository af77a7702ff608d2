export function chosenLauncher(): 'desktop' | 'server' {
  const name = process.env.SWITCHBACK_LAUNCHER || (process.platform === 'linux' ? 'server' : 'desktop');
  if (name !== 'desktop' && name !== 'server')
    throw new Error(`SWITCHBACK_LAUNCHER is "${name}". Use desktop or server.`);
  return name;
}
