// Runs a history through the contract, and holds it to the promises after every step.
import { assetsIn } from '../../src/contract/core/audit.js';
import { ReleaseBook } from '../../src/contract/records/releases.js';
import { checkObligations } from './copies.js';
import { historyOf, shrink } from './histories.js';
import { DOUBT } from './oracle/world.js';
import { Broken, check, Play } from './play.js';
import * as access from './steps/access.js';
import * as delegates from './steps/delegates.js';
import * as desk from './steps/desk.js';
import * as documents from './steps/documents.js';
import * as endings from './steps/endings.js';
import * as identity from './steps/identity.js';
import * as rules from './steps/rules.js';

const STEPS = { ...access, ...delegates, ...desk, ...documents, ...endings, ...identity, ...rules };

/** These need nobody to be enrolled under the step's number. */
const FOR_ANY_NUMBER = [
  ...['wait', 'request', 'download', 'cohort', 'emergency', 'policy', 'reappoint'],
  ...['form', 'again', 'enrol', 'unmerge', 'unlink', 'dismiss', 'leaver'],
  ...['pass', 'fault', 'invalidate', 'correct'],
];
/** These change no decision that rests on consent. */
const READING = [
  'optOut',
  'proxy',
  'request',
  'download',
  'cohort',
  'emergency',
  'view',
  'reappoint',
  'policy',
];
/** These change only the decisions about her, and about those who are linked to her. */
const LOCAL = ['rule', 'delete', 'ask', 'join', 'leave', 'guardian', 'add', 'retract'];

export function run(history, seen = {}) {
  const play = new Play(history, seen);
  const { facts, ledger } = play;
  ledger.time = facts.now;
  for (const step of history.steps) {
    const { kind, who = 0, atOnce } = step;
    facts.step++;
    if (kind === 'wait' || !atOnce) {
      facts.now = kind === 'wait' ? play.hour(1) : facts.now + 1_000;
      ledger.passTo(facts.now);
      if (kind !== 'wait' && facts.emergencies.length > 0) checkObligations(play, 'wait');
    }
    play.times.push(facts.now);
    const record = facts.numbers[who];
    const person = facts.personOf(record);
    if (!person.id && !FOR_ANY_NUMBER.includes(kind)) continue;
    STEPS[kind](play, step, person, record);

    const isLocal = LOCAL.includes(kind) || (kind === 'form' && step.key > 0);
    if (!READING.includes(kind)) checkDecisions(play, isLocal ? facts.reach(person, DOUBT) : -1);
    checkObligations(play, kind);
  }
  for (const { entry, assets } of play.releases.filter(({ record }) => !record.isErased)) {
    const now = assetsIn(new ReleaseBook(ledger), entry).assets ?? [];
    check(`${now}` === `${assets}`, 'Promise 2: her trail names other records than it did');
  }
}

/** So that a fault shows at once, and not only if a later step happens to ask. */
function checkDecisions(play, circle) {
  const { facts } = play;
  for (const person of facts.of(facts.people, { circle })) {
    if (!facts.rules.some((rule) => rule.effect === 'grant' && rule.circle & person.circle))
      continue;
    const promises = play.promises(person);
    const askers = [{ nurse: facts.step % 3 === 0 }, ...(play.hasStudies ? [{ study: true }] : [])];
    for (const requester of askers.map((one) => play.requester(one)).filter(play.holdsRole)) {
      play.judge(promises, requester, play.peek(person, requester));
    }
  }
}

function faultOf(history, seen?) {
  try {
    run(history, seen);
    return undefined;
  } catch (error) {
    return error;
  }
}

/** Gives the fault of the history with this seed, if it has one, with the least that shows it. */
export function runSeed(seed, seen) {
  const history = historyOf(seed);
  const fault = faultOf(history, seen);
  if (!fault) return undefined;
  const kindOf = (error) => error?.message.split(':')[0];
  const least = shrink(history, (smaller) => kindOf(faultOf(smaller)) === kindOf(fault));
  const error = faultOf(least);
  const steps = least.steps.map((step) => `  ${JSON.stringify(step)}`).join('\n');
  return `Seed ${seed}, ${least.age}. ${error instanceof Broken ? error.message : error.stack}\n${steps}`;
}
