// Changes to what all members share. After the founding, each takes a majority of them.
import { z } from 'zod';
import { publicKey } from '../../attestation/node-key.js';
import { checkRequiredTypes } from '../../consent/default-trees.js';
import { newNode, nodeId, perTree, ROOT, TREES } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { invalid, PlacetError } from '../../errors.js';
import { transaction } from '../core/context.js';
import { labellingDigest, settings } from '../core/inputs.js';
import { GOVERNANCE } from '../core/table.js';
import { motion } from './motion.js';
import { admit, approve, grow } from './proposals.js';
import { consortia, proposals, trusts } from './tables.js';
import { checkMotion, trustOf } from './trust.js';

export const foundConsortium = transaction({
  callers: ['operator'],
  input: settings.extend({
    members: z.array(nodeId).min(1),
    nodeKey: publicKey.optional(),
    labelledBy: labellingDigest.optional(),
    trees: z.strictObject(perTree(() => z.array(newNode))),
  }),
  run(context, { members, trees, nodeKey, labelledBy, ...settings }) {
    const { state } = context;
    state.claim(GOVERNANCE);
    if (state.get(consortia, '')) throw new PlacetError('conflict', 'It is founded already');
    state.put(consortia, '', '', {
      ...settings,
      labelling: labelledBy === undefined ? undefined : { [ROOT]: labelledBy },
      members: [],
      revisions: perTree((tree) => tree),
      epoch: 0,
      rotationDue: false,
    });
    const pinned = nodeKey === undefined ? [] : [{ member: ROOT, publicKey: nodeKey }];
    state.put(trusts, GOVERNANCE, '', { ...trustOf(state), pinned });
    // A member that the institution tree does not place goes straight under its root.
    const placed = new Set(trees.institution.map((node) => node.id));
    const unplaced = members.filter((id) => !placed.has(id)).map((id) => ({ id, parent: ROOT }));
    for (const tree of TREES) {
      grow(context, tree, tree === 'institution' ? [...trees[tree], ...unplaced] : trees[tree]);
    }
    checkRequiredTypes(context.hierarchies.dataType);
    for (const member of members) admit(context, member);
    return null;
  },
});

export const extendHierarchy = transaction({
  callers: ['institution'],
  input: z.strictObject({ tree: z.enum(TREES), nodes: z.array(newNode).min(1) }),
  run(context, { tree, nodes }) {
    const added = context.hierarchies[tree].grow(nodes, context.consortium.limits);
    if (added.length === 0) throw invalid('nodes', 'all of them are there already', 'conflict');
    return approve(context, { tree, nodes: added });
  },
});

export const admitMember = transaction({
  callers: ['institution'],
  input: newNode,
  run(context, node) {
    const { institution } = context.hierarchies;
    if (context.consortium.members.includes(node.id)) {
      throw invalid('id', 'is a member already', 'conflict');
    }
    if (institution.find(node.id)) institution.leaf(node.id, 'id');
    const nodes = institution.find(node.id)
      ? []
      : institution.grow([node], context.consortium.limits);
    return approve(context, { tree: 'institution', nodes, member: node.id });
  },
});

export const proposeMotion = transaction({
  callers: ['institution'],
  input: motion,
  run(context, proposed) {
    checkMotion(context, proposed);
    return approve(context, { nodes: [], motion: proposed });
  },
});

export const approveProposal = transaction({
  callers: ['institution'],
  input: z.strictObject({ id: opaqueId }),
  run(context, { id }) {
    const proposal = context.state.get(proposals, GOVERNANCE, id);
    if (!proposal) throw new PlacetError('not-found', 'No open proposal has this id');
    return approve(context, proposal);
  },
});
