// Which nodes may hold the consortium's keys, and the motions by which a majority changes that.
import { ROOT } from '../../consent/hierarchy.js';
import { invalid, PlacetError } from '../../errors.js';
import type { Context } from '../core/context.js';
import { GOVERNANCE, type Rows } from '../core/table.js';
import { consortiumOf } from './consortium.js';
import type { Motion } from './motion.js';
import { consortia, trusts, type Trust } from './tables.js';

const UNSET: Trust = { softwareAllowed: true, pinned: [], attested: [], code: [] };

export const trustOf = (rows: Rows): Trust => rows.get(trusts, GOVERNANCE) ?? UNSET;

/** The nodes that may hold the keys now. */
export function entitledNodes(rows: Rows) {
  const { softwareAllowed, pinned, attested } = trustOf(rows);
  return [...(softwareAllowed ? pinned : []), ...attested];
}

/** The public keys to which a new key must go, and no others. */
export function recipientsOf(rows: Rows): string[] {
  const keys = [...entitledNodes(rows).map((node) => node.publicKey), trustOf(rows).recoveryKey];
  return [...new Set(keys.filter((key) => key !== undefined))].sort();
}

/** Refuses a motion that could not be carried out as things stand. */
export function checkMotion(context: Context, proposed: Motion): void {
  const { members } = context.consortium;
  if ('member' in proposed && !members.includes(proposed.member)) {
    throw invalid('member', 'is not a member', 'not-found');
  }
  const isListed = (measurement: string) =>
    trustOf(context.state).code.some((code) => code.measurement === measurement);
  if (proposed.kind === 'withdraw-code' && !isListed(proposed.measurement)) {
    throw invalid('measurement', 'is not on the list', 'not-found');
  }
}

export function enact(context: Context, adopted: Motion): void {
  const { state, consortium } = context;
  const before = recipientsOf(state);
  checkMotion(context, adopted);
  state.put(trusts, GOVERNANCE, '', amended(trustOf(state), adopted));

  const gone = adopted.kind === 'remove-member' ? adopted.member : undefined;
  const members = consortium.members.filter((member) => member !== gone);
  const after = recipientsOf(state);
  const cutsOff = gone !== undefined || before.some((key) => !after.includes(key));
  // The nodes renew their escrow at a rotation, so a new recovery key needs one too.
  const rotationDue = consortium.rotationDue || cutsOff || adopted.kind === 'recovery-key';
  const limits =
    adopted.kind === 'age-of-confidentiality'
      ? { ...consortium.limits, ageOfConfidentiality: adopted.years }
      : consortium.limits;
  state.put(consortia, '', '', { ...consortium, members, limits, rotationDue });
  if (cutsOff) checkSurvivors(context);
}

function amended(trust: Trust, adopted: Motion): Trust {
  const { pinned, attested, code } = trust;
  const without = (measurement: string) => code.filter((one) => one.measurement !== measurement);
  const others = <Node extends { member: string }>(nodes: readonly Node[], member: string) =>
    nodes.filter((node) => node.member !== member);
  switch (adopted.kind) {
    case 'pin-node': {
      const { member, publicKey } = adopted;
      return { ...trust, pinned: [...others(pinned, member), { member, publicKey }] };
    }
    case 'admit-code':
      return { ...trust, code: [...without(adopted.code.measurement), adopted.code] };
    case 'withdraw-code': {
      const staying = attested.filter(({ measurement }) => measurement !== adopted.measurement);
      return { ...trust, code: without(adopted.measurement), attested: staying };
    }
    case 'software-mode':
      return { ...trust, softwareAllowed: adopted.allowed };
    case 'remove-member': {
      const { member } = adopted;
      return { ...trust, pinned: others(pinned, member), attested: others(attested, member) };
    }
    case 'recovery-key':
      return { ...trust, recoveryKey: adopted.publicKey };
    case 'age-of-confidentiality':
      return trust;
  }
}

/** Without enough nodes that may hold the keys, nothing could ever be decided again. */
function checkSurvivors({ state, member }: Context): void {
  const { members } = consortiumOf(state);
  const left = new Set(entitledNodes(state).map((node) => node.member)).size;
  if (members.length > 0 && left > (member === ROOT ? 0 : members.length / 2)) return;
  throw new PlacetError('conflict', 'That would leave too few nodes that may hold the keys');
}
