/** What a text asks for, once the command or the quotes around it are gone. */
export interface Pasted {
  /** A name, a revision, `#12`, `user:branch` or a web address. */
  target: string;
  /** The command was one that makes a branch. */
  creates?: { startPoint?: string };
  detach?: boolean;
}

const QUOTED = /^(?:`+([^`]+)`+|"([^"]+)"|'([^']+)'|“([^”]+)”|‘([^’]+)’|<([^<>]+)>)[.,]?$/s;
/** The last one counts: a `git fetch` or another switch may come first, and a `git pull` after it. */
const COMMAND =
  /(?:^|[\s;&$>])(git(?:\s+-[Cc]\s+\S+)*\s+(?:switch|checkout|co)|gh\s+pr\s+(?:checkout|co)|gh\s+co|glab\s+mr\s+checkout)\s+/g;
const END_OF_COMMAND = /\n|&&|\|\||;|\s#\s|\sgit\s/;
const WORD = /"([^"]*)"|'([^']*)'|\S+/g;

function unquoted(text: string): string {
  const inner = QUOTED.exec(text.trim())?.slice(1).find(Boolean);
  return inner === undefined ? text.trim() : unquoted(inner);
}

/** The operands, and each option with its value if it is one of `valued`. */
function readArguments(text: string, valued: RegExp): { operands: string[]; options: Map<string, string> } {
  const words = Array.from(text.matchAll(WORD), ([word, double, single]) => double ?? single ?? word);
  const operands: string[] = [];
  const options = new Map<string, string>();
  for (let word; (word = words.shift()) !== undefined;) {
    const [, name, value] = /^(-[^=]+)(?:=(.*))?$/.exec(word) ?? [];
    if (name === undefined) operands.push(word);
    else options.set(name, value ?? (valued.test(name) ? (words.shift() ?? '') : ''));
  }
  return { operands, options };
}

function readGit(text: string): Pasted | undefined {
  const creating = /^(-[bBcC]|--(force-)?create)$/;
  const { operands, options } = readArguments(text, creating);
  const [operand, ...more] = operands;
  const name = [...options].find(([option]) => creating.test(option))?.[1];
  // With paths, a checkout restores files and goes nowhere.
  if (more.length || /(^|\s)--\s+\S/.test(text)) return undefined;
  if (!name) return operand ? { target: operand, detach: options.has('--detach') || options.has('-d') } : undefined;
  // This is how a host spells "switch to that remote branch".
  if (operand?.endsWith(`/${name}`)) return { target: operand };
  return operand === 'FETCH_HEAD' ? { target: name } : { target: name, creates: { startPoint: operand } };
}

function readHostTool(text: string, sign: '#' | '!'): Pasted | undefined {
  const { operands, options } = readArguments(text, /^(-[bRu]|--branch|--repo|--set-upstream-to)$/);
  const [operand] = operands;
  const number = /^[#!]?(\d+)$/.exec(operand ?? '')?.[1];
  const repository = options.get('-R') ?? options.get('--repo') ?? '';
  return operand
    ? { target: number ? repository + sign + number : operand, detach: options.has('--detach') }
    : undefined;
}

/** Never runs anything. A text that is no command and has no quotes is its own target. */
export function readPasted(given: string): Pasted {
  const text = unquoted(given);
  const command = [...text.matchAll(COMMAND)].at(-1);
  if (!command) return { target: text };
  const [rest = ''] = text.slice(command.index + command[0].length).split(END_OF_COMMAND);
  const tool = command[1] as string;
  return (
    (tool.startsWith('git') ? readGit(rest) : readHostTool(rest, tool.startsWith('gh') ? '#' : '!')) ?? { target: text }
  );
}
