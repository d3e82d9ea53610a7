import { z } from 'zod';
import { newNode, perTree } from '../../consent/hierarchy.js';
import { ACCOUNT_KINDS } from '../../contract/core/caller.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { ANY_DUTY, route } from '../route.js';
import { accountView, viewAccount } from '../views/account.js';

export const whoAmI = route({
  method: 'GET',
  path: '/me',
  summary: 'Your own account',
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  delegable: 'look',
  forPrograms: true,
  answer: accountView,
  handle: viewAccount,
});

const nodeView = z
  .object({
    id: z.string(),
    parent: z.string().nullable(),
    label: z.string(),
    leaf: z.boolean(),
    codes: newNode.shape.codes,
  })
  .meta({ id: 'Node' });

export const getHierarchies = route({
  method: 'GET',
  path: '/hierarchies',
  summary: 'The four trees, each parent before its children',
  callers: ACCOUNT_KINDS,
  duties: ANY_DUTY,
  delegable: 'look',
  needsNoEntry: true,
  answer: z.object(perTree(() => z.array(nodeView))),
  handle({ node }) {
    const hierarchies = hierarchiesOf(node.mirror);
    return perTree((tree) =>
      hierarchies[tree].nodes.map(({ id, parent, label, leaf, codes }) => {
        return { id, parent, label, leaf, codes: codes.length > 0 ? codes : undefined };
      }),
    );
  },
});
