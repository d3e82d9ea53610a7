import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import { journals } from '../../contract/core/audit.js';
import { institutionParty } from '../../contract/core/table.js';
import { identifierKey } from '../../contract/patients/patients.js';
import { patientsByIdentifier } from '../../contract/patients/tables.js';
import { PlacetError } from '../../errors.js';
import { Conflict } from '../../ledger/port.js';
import { Cleanup } from '../cleanup.js';
import { found } from '../consortium/founding.js';
import { createLogger } from '../log.js';
import { Handles } from '../sign-in/handles.js';
import { DataFolder } from '../storage/folder.js';
import { Replica } from '../storage/replica.js';
import { Batcher } from './batcher.js';
import { openLog } from './ledger-connection.js';

const [NORTH, SOUTH] = ['north', 'south'].map((id) => ({ kind: 'institution', id }));

/** A batcher on a real ledger, whose commits a test can watch, hold up and fail. */
async function newBatcher({ member = 'any', queuedCommands = 1_000 } = {}) {
  const [parent, cleanup] = [scratch(), new Cleanup()];
  onTestFinished(() => cleanup.close().then(parent.remove));
  const location = { data: join(parent.path, 'data') };
  await found(location, { institutions: [NORTH.id, SOUTH.id] });
  const folder = new DataFolder(location);
  const keyring = await folder.readKeyring();
  const replica = cleanup.add(await Replica.open(folder, keyring));
  const base = { folder, keyring, replica, cleanup, log: createLogger('silent') };
  const { ledger } = await openLog(base);
  const commit = vi.fn((...args) => ledger.commit(...args));
  const watched = { commit, catchUp: () => ledger.catchUp() };
  const batcher = cleanup.add(new Batcher({ ...base, member, queuedCommands, ledger: watched }));
  const rival = cleanup.add(new Batcher({ ...base, member: 'any', queuedCommands, ledger }));

  const secret = () => new Handles(keyring).newInvitation();
  const identifier = (value) => ({ system: 'mrn', value });
  return {
    batcher,
    rival,
    commit,
    mirror: replica.mirror,
    /** The names in each batch that was offered to the ledger. */
    batches: () =>
      commit.mock.calls.map(([batch]) => batch.commands.map(({ input }) => input.name)),
    hire: (name, by = NORTH, options?) =>
      batcher.submit(by, 'enrolProcessor', { name, secret: secret() }, options),
    enrol: (name, value = name, through = batcher) =>
      through.submit(NORTH, 'enrolPatient', {
        name,
        identifiers: [identifier(value)],
        secret: secret(),
      }),
    isEnrolled: (value) =>
      replica.mirror.get(patientsByIdentifier, identifierKey(identifier(value))) !== undefined,
    /** Holds up the next commit. Resolves, once it has begun, with a function that lets it go. */
    hold: () =>
      new Promise((begun) => {
        commit.mockImplementationOnce(async (...args) => {
          await new Promise(begun);
          return ledger.commit(...args);
        });
      }),
  };
}

const codesOf = async (calls) =>
  (await Promise.allSettled(calls)).map(({ reason }) => reason?.code ?? reason ?? 'done');

describe('the batcher', () => {
  it('commits all that arrived during one commit in the next, in order', async () => {
    const { enrol, hold, batches } = await newBatcher();
    const [held, calls] = [hold(), [enrol('first')]];
    const release = await held;
    const names = Array.from({ length: 50 }, (_, at) => `patient ${at}`);
    for (const name of names) {
      calls.push(enrol(name));
      await new Promise(setImmediate);
    }
    release();
    expect(new Set((await Promise.all(calls)).map(({ id }) => id)).size).toBe(51);
    expect(batches()).toEqual([['first'], names]);
  });

  it('makes a lone command wait for no timer', async () => {
    const { enrol, commit } = await newBatcher();
    const call = enrol('alone');
    await new Promise(setImmediate);
    await new Promise(setImmediate);
    expect(commit).toHaveBeenCalledOnce();
    await call;
  });

  it('gives neither a result nor a refusal before the commit, and then both', async () => {
    const { enrol, hold, batches, mirror, isEnrolled } = await newBatcher();
    const [held, heard] = [hold(), vi.fn()];
    const calls = [enrol('a'), enrol('twin', 'a'), enrol('b')];
    for (const call of calls) call.then(heard, heard);
    const release = await held;
    await new Promise(setImmediate);
    expect(heard).not.toHaveBeenCalled();

    release();
    expect(await codesOf(calls)).toEqual(['done', 'identifier-taken', 'done']);
    expect(batches()).toEqual([['a', 'twin', 'b']]);
    expect(['a', 'b'].map(isEnrolled)).toEqual([true, true]);
    const outcomes = mirror.list(journals, institutionParty(NORTH.id)).map((one) => one.outcome);
    expect(outcomes.slice(-3)).toEqual(['allowed', 'refused', 'allowed']);
  });

  it('ends a batch at its weight', async () => {
    const { hire, batches } = await newBatcher();
    await Promise.all(['a', 'b', 'c'].map((name) => hire(name, NORTH, { weight: 200 })));
    expect(batches()).toEqual([['a', 'b'], ['c']]);
  });

  it('fails every command of a batch that cannot be committed, and carries on', async () => {
    const { batcher, commit, enrol, isEnrolled } = await newBatcher();
    const error = new PlacetError('storage-full', 'Full');
    commit.mockRejectedValueOnce(error);
    expect(await codesOf([enrol('a'), enrol('twin', 'a')])).toEqual([error.code, error.code]);
    expect([isEnrolled('a'), batcher.trouble?.error]).toEqual([false, error]);
    await enrol('a');
    expect([isEnrolled('a'), batcher.trouble]).toEqual([true, undefined]);
  });

  it('runs a batch again after a conflict, with a new seed, until it is committed', async () => {
    const { commit, enrol, batches, isEnrolled } = await newBatcher();
    for (let losses = 0; losses < 3; losses++) commit.mockRejectedValueOnce(new Conflict());
    await enrol('a');
    expect([batches(), isEnrolled('a')]).toEqual([Array(4).fill(['a']), true]);
    expect(new Set(commit.mock.calls.map(([{ seed }]) => seed)).size).toBe(4);
    const asksForItsTurn = commit.mock.calls.map(([, , since]) => since !== undefined);
    expect(asksForItsTurn).toEqual([false, false, true, true]);
  });

  it('decides afresh what lost a race, apart from the commands that had no part in it', async () => {
    const { commit, enrol, hire, rival, batches } = await newBatcher();
    commit.mockImplementationOnce(async () => {
      await enrol('winner', 'a', rival);
      throw new Conflict();
    });
    const calls = [enrol('loser', 'a'), hire('bystander', SOUTH)];
    expect(await codesOf(calls)).toEqual(['identifier-taken', 'done']);
    expect(batches()).toEqual([['loser', 'bystander'], ['bystander'], ['loser']]);
  });

  it("keeps another member's caller out of its batch", async () => {
    const { hire, batches } = await newBatcher({ member: NORTH.id });
    expect(await codesOf([hire('theirs', SOUTH), hire('ours')])).toEqual(['forbidden', 'done']);
    expect(batches()).toEqual([['ours']]);
  });

  it('refuses what is over its limit, and finishes its queue when it is closed', async () => {
    const { batcher, enrol, isEnrolled } = await newBatcher({ queuedCommands: 2 });
    const codes = codesOf(['a', 'b', 'c'].map((name) => enrol(name)));
    await batcher.close();
    expect(['a', 'b', 'c'].map(isEnrolled)).toEqual([true, true, false]);
    expect(await codes).toEqual(['done', 'done', 'unavailable']);
    await expect(enrol('d')).rejects.toThrow('shutting down');
  });
});
