// The consortium's keys. The contract never sees one: it decides who may be given them.
import { z } from 'zod';
import { refused } from '../../attestation/claims.js';
import { isSignedBy, publicKey } from '../../attestation/node-key.js';
import { hexOf, verifyEvidence, type HardwareEvidence } from '../../attestation/verify.js';
import { nodeId, ROOT } from '../../consent/hierarchy.js';
import { PlacetError } from '../../errors.js';
import { ForeignCaller, transaction, type Context } from '../core/context.js';
import { GOVERNANCE, institutionParty, sortable } from '../core/table.js';
import { bindingOf, keyRequest, type KeyRequest } from './key-request.js';
import { consortia, rotations, trusts } from './tables.js';
import { recipientsOf, trustOf } from './trust.js';

/**
 * Decides whether a node may be given the keys. The node that asks this has checked the challenge.
 */
export const releaseKeys = transaction({
  callers: ['operator'],
  input: keyRequest,
  beforeRotation: true,
  run(context, request) {
    const { member, evidence } = request;
    context.state.claim(GOVERNANCE);
    if (!context.consortium.members.includes(member)) throw refused(`"${member}" is not a member`);
    if (evidence.kind === 'software') checkPinned(context, request, evidence.signature);
    else register(context, request, evidence);
    context.tell(institutionParty(member), { institution: member, mode: evidence.kind });
    return null;
  },
});

function checkPinned({ state }: Context, request: KeyRequest, signature: string): void {
  const { softwareAllowed, pinned } = trustOf(state);
  if (!softwareAllowed) throw refused('the members have forbidden software mode');
  const node = pinned.find(({ member }) => member === request.member);
  if (!node || !isSignedBy(node.publicKey, bindingOf(request), signature)) {
    throw refused("the members have not pinned this node's key for that member");
  }
}

/** Every endorser verifies this, or one member could have later keys sent to a key of its own. */
function register(context: Context, request: KeyRequest, evidence: HardwareEvidence) {
  const { member, publicKey } = request;
  const trust = trustOf(context.state);
  const listed = trust.code.filter(({ kind }) => kind === evidence.kind);
  const { measurement } = verifyEvidence(evidence, context.now, (claims) => ({
    ...listed.find((code) => code.measurement === claims.measurement),
    measurements: listed.map((code) => code.measurement),
    reportData: bindingOf(request).toString('hex'),
  }));
  const others = trust.attested.filter((node) => node.member !== member);
  const attested = [...others, { member, publicKey, measurement }];
  context.state.put(trusts, GOVERNANCE, '', { ...trust, attested });
}

export const rotateKeys = transaction({
  callers: ['operator', 'institution'],
  input: z.strictObject({
    epoch: z.number().int(),
    check: hexOf(32),
    envelopes: z.array(z.strictObject({ to: publicKey, sealed: z.base64().max(256) })),
  }),
  beforeRotation: true,
  run(context, rotation) {
    const { state, consortium } = context;
    const { epoch, envelopes } = rotation;
    state.claim(GOVERNANCE);
    const addressed = envelopes.map(({ to }) => to).join();
    if (epoch !== consortium.epoch + 1 || addressed !== recipientsOf(state).join()) {
      throw new PlacetError('conflict', 'The keys or their holders changed meanwhile; try again');
    }
    state.put(rotations, '', sortable(epoch), rotation);
    state.put(consortia, '', '', { ...consortium, epoch, rotationDue: false });
    for (const member of consortium.members) context.tell(institutionParty(member), { epoch });
    return { epoch };
  },
});

/** Names the nodes among which an embedded consortium is split, in place of its one. */
export const pinNodes = transaction({
  callers: ['operator'],
  input: z.strictObject({ pinned: z.array(z.strictObject({ member: nodeId, publicKey })) }),
  beforeRotation: true,
  run({ state, member, consortium }, { pinned }) {
    if (member !== ROOT) throw new ForeignCaller();
    const trust = trustOf(state);
    if (!trust.softwareAllowed) throw refused('the members have forbidden software mode');
    state.put(trusts, GOVERNANCE, '', { ...trust, pinned, attested: [] });
    state.put(consortia, '', '', { ...consortium, rotationDue: true });
    return null;
  },
});
