// Changes to what all members share, and the majority that each takes.
import { hash } from 'node:crypto';
import type { NewNode, Tree } from '../../consent/hierarchy.js';
import type { Context } from '../core/context.js';
import { GOVERNANCE, sortable } from '../core/table.js';
import { openStudy } from '../studies/editions.js';
import { consortia, proposals, treeGrowth, type Proposal } from './tables.js';
import { enact } from './trust.js';

/** Counts the caller's vote. To propose what another member has proposed is to approve it. */
export function approve(context: Context, proposed: Omit<Proposal, 'id' | 'approvals'>) {
  const { state, me } = context;
  const { tree, nodes, member, motion, study, emergency, numbering } = proposed;
  const { members } = context.consortium;
  state.claim(GOVERNANCE);
  // What is absent must not change the id of a proposal that an earlier release left open.
  const subject = [
    tree,
    nodes,
    member,
    motion,
    study,
    emergency,
    ...(numbering ? [numbering] : []),
  ];
  const id = hash('sha256', JSON.stringify(subject)).slice(0, 32);
  const votes = new Set(state.get(proposals, GOVERNANCE, id)?.approvals).add(me);
  const approvals = [...votes].filter((voter) => members.includes(voter));
  const proposal = { id, tree, nodes, member, motion, study, emergency, numbering, approvals };
  const adopted = approvals.length > members.length / 2;
  if (adopted) {
    state.remove(proposals, GOVERNANCE, id);
    if (motion) enact(context, motion);
    if (study) openStudy(context, study);
    if (emergency) state.put(consortia, '', '', { ...context.consortium, emergency });
    if (numbering) state.put(consortia, '', '', { ...context.consortium, numbering });
    if (tree) grow(context, tree, nodes);
    if (member !== undefined) admit(context, member);
  } else {
    state.put(proposals, GOVERNANCE, id, proposal);
  }
  context.record({ count: nodes.length, institution: member });
  return { ...proposal, adopted };
}

export function grow(context: Context, tree: Tree, nodes: readonly NewNode[]): void {
  const { state, consortium } = context;
  const hierarchy = context.hierarchies[tree];
  // Checked again on adoption: the tree may have changed since the proposal was made.
  const added = hierarchy.grow(nodes, consortium.limits);
  if (added.length === 0) return;
  state.put(treeGrowth, tree, sortable(hierarchy.nodes.length), added);
  const revision = hash('sha256', JSON.stringify([consortium.revisions[tree], added]));
  const revisions = { ...consortium.revisions, [tree]: revision };
  state.put(consortia, '', '', { ...consortium, revisions });
}

export function admit({ state, consortium, hierarchies }: Context, member: string): void {
  hierarchies.institution.leaf(member);
  const members = [...new Set(consortium.members).add(member)];
  state.put(consortia, '', '', { ...consortium, members });
}
