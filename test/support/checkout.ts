import assert from 'node:assert/strict';
import { open, type Outcome, type Request } from '../../src/checkout';
import { numbered, TestRepository } from './repository';

export const to = (target, more = {}): Request => ({ kind: 'switch', target, ...more });
export const create = (name, more = {}): Request => ({ kind: 'create', name, ...more });
export const restore = (paths, more = {}): Request => ({ kind: 'restore', paths, ...more });

export const codes = (outcome: Outcome) => outcome.notices.map(({ code }) => code);

/** A repository with the service on it. The service is opened anew for each call, as after a restart. */
export class Checkout extends TestRepository {
  options = {};

  static override init(...options: string[]) {
    return super.init(...options) as Checkout;
  }

  service() {
    return open(this.root, this.options);
  }

  async plan(request: Request) {
    return (await this.service()).plan(request);
  }

  /** The plan's changes as `path action`, with a `!` where work is lost. */
  async changes(request: Request) {
    return (await this.plan(request)).changes.map(
      ({ path, action, losesWork }) => `${path} ${action}${losesWork ? '!' : ''}`,
    );
  }

  async run(request: Request, status = 'done', options = {}) {
    return expectStatus(await (await this.service()).run(request, options), status);
  }

  async undo(options = {}, status = 'done') {
    return expectStatus(await (await this.service()).undo(options), status);
  }

  async redo(options = {}, status = 'done') {
    return expectStatus(await (await this.service()).redo(options), status);
  }

  async history() {
    return (await this.service()).history();
  }

  /** The call is refused with `code` and changes nothing. For a request, the plan says so too. */
  async refused(call: Request | (() => Promise<Outcome>), code: string) {
    const before = this.state();
    if (typeof call !== 'function') assert.equal((await this.plan(call)).problem?.code, code, 'the plan');
    const { problem } = await (typeof call === 'function' ? call() : this.run(call, 'refused'));
    assert.equal(problem?.code, code, problem?.message);
    assert.deepEqual(this.state(), before);
    return problem;
  }

  /** The request changes something, undo gives the state before it and redo the state after it. */
  async roundTrip(request: Request, status = 'done') {
    const before = this.state();
    const outcome = await this.run(request, status);
    const after = this.state();
    assert.notDeepEqual(after, before);
    await this.undo();
    assert.deepEqual(this.state(), before);
    await this.redo();
    assert.deepEqual(this.state(), after);
    return outcome;
  }

  /** The request breaks off, and everything is as it was. */
  async rolledBack(request: Request, options = {}) {
    const before = this.state();
    const outcome = await this.run(request, 'failed', options);
    assert.deepEqual(this.state(), before);
    return outcome;
  }
}

function expectStatus(outcome: Outcome, status: string) {
  assert.equal(outcome.status, status, JSON.stringify(outcome));
  return outcome;
}

const templates = new Map<string, Checkout>();

function copyOf(name: string, build: () => Checkout) {
  if (!templates.has(name)) templates.set(name, build());
  return (templates.get(name) as Checkout).copy();
}

/** On main. Both main and topic changed `f`, and neither changed `same`. */
export function diverged(...options: string[]) {
  return copyOf(`diverged ${options}`, () =>
    Checkout.init(...options)
      .commit({ f: 'base\n', same: 'same\n' }, 'Start')
      .branchWith('topic', { f: 'topic\n' })
      .commit({ f: 'main\n' }, 'Work on main'),
  );
}

/** Two operations: a restore that overwrote "precious" in `same`, then a switch to topic. */
export async function restoredThenSwitched() {
  const repo = diverged().write({ same: 'precious\n' });
  await repo.run(restore(['same']));
  await repo.run(to('topic'));
  return repo;
}

/** On main. Topic changed the last of the 20 lines of `f`. */
export function mergeable() {
  return copyOf('mergeable', () =>
    Checkout.init()
      .commit({ f: numbered(20), same: 'same\n' }, 'Start')
      .branchWith('topic', { f: numbered(20, { 20: 'topic' }) }),
  );
}

/** On main, where the submodule `sub` has `s` at "one". On topic it has "two". */
export function withSubmodule() {
  const library = Checkout.init().commit({ s: 'one\n', other: 'other\n' }).commit({ s: 'two\n' });
  const repo = Checkout.init().commit({ f: 'main\n' }, 'Start');
  repo.git('-c', 'protocol.file.allow=always', 'submodule', '--quiet', 'add', library.root, 'sub');
  repo.git('-C', 'sub', 'switch', '--quiet', '--detach', 'main~');
  repo.commit({}, 'Add the library').git('-C', 'sub', 'switch', '--quiet', '--detach', 'main');
  repo.branchWith('topic', { f: 'topic\n' }).git('submodule', '--quiet', 'update');
  return repo;
}
