// What all members share, and change by majority.
import { Argument, type Command } from 'commander';
import type { AnswerOf, BodyOf, ItemOf, ParamsOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { groupBy } from '../../input/group-by.js';
import { connect, writeOptions } from '../connection.js';
import { parsePath, single } from '../options/options.js';
import { numberingLines } from '../output/cells.js';
import { listCommand, printList } from '../output/list.js';
import { print } from '../output/output.js';
import { fields, table } from '../output/table.js';

type Tree = ParamsOf<'extendHierarchy'>['tree'];
type TreeNode = AnswerOf<'getHierarchies'>[Tree][number];
type Placement = Pick<BodyOf<'admitMember'>, 'parent' | 'label'>;
type Proposal = ItemOf<'listProposals'>;

const TREES: readonly Tree[] = ['role', 'institution', 'purpose', 'dataType'];

export function addGovernanceCommands(program: Command): void {
  program.commandsGroup('For the consortium:');
  addHierarchyCommands(program.command('hierarchy').description('show and extend the four trees'));
  addMemberCommands(program.command('member').description('list and admit institutions'));
  addProposalCommands(program.command('proposal').description('list and approve proposals'));
}

const withPlacement = (command: Command) =>
  command
    .addOption(single('--parent <node>', 'where it goes in the tree (default: any)'))
    .addOption(single('--label <text>', 'its name for people'));

function addHierarchyCommands(group: Command): void {
  group
    .command('show')
    .description('show one tree, or all four')
    .addArgument(new Argument('[tree]').choices(TREES))
    .action(async (only: Tree | undefined) => {
      const all = await connect(group).getHierarchies();
      const trees = only ? [only] : TREES;
      print(group, only ? { [only]: all[only] } : all, {
        quiet: trees.flatMap((tree) => all[tree].map(({ id }) => id)),
        text: () => trees.flatMap((tree) => ['', ...outline(tree, all[tree])]).slice(1),
      });
    });

  withPlacement(group.command('extend'))
    .description('propose a new node, or a file of them')
    .addArgument(new Argument('<tree>').choices(TREES))
    .argument('[id]', "the new node's id")
    .addOption(
      single('--file <file>', 'a JSON array of nodes', parsePath).conflicts(['parent', 'label']),
    )
    .action(async (tree: Tree, id: string | undefined, options: Placement & { file?: string }) => {
      const { file, ...placement } = options;
      if ((id === undefined) === (file === undefined)) throw invalid('id', 'give it, or --file');
      const nodes = file ? await readNodes(file) : [{ id: id ?? '', ...placement }];
      const client = connect(group);
      printProposal(group, await client.extendHierarchy(tree, { nodes }, writeOptions(group)));
    });
}

function addMemberCommands(group: Command): void {
  listCommand(group, 'list', 'list the members').action((_options, command: Command) =>
    printList(command, connect(group).listMembers(), {
      id: ({ id }) => id,
      label: ({ label }) => label,
    }),
  );

  withPlacement(group.command('admit'))
    .description('propose a new member')
    .argument('<id>')
    .action(async (id: string, placement: Placement) => {
      const member = { id, ...placement };
      printProposal(group, await connect(group).admitMember(member, writeOptions(group)));
    });
}

function addProposalCommands(group: Command): void {
  listCommand(group, 'list', 'list those that lack a majority').action(
    (_options, command: Command) =>
      printList(command, connect(group).listProposals(), {
        id: ({ id }) => id,
        'approved by': ({ approvals }) => approvals.join(', '),
        change: changeOf,
      }),
  );

  group
    .command('approve')
    .description('approve a proposal')
    .argument('<id>')
    .action(async (id: string) => {
      printProposal(group, await connect(group).approveProposal(id, writeOptions(group)));
    });
}

async function readNodes(file: string) {
  const { newNode } = await import('../../consent/hierarchy.js');
  const { readJsonFile } = await import('../../input/file.js');
  return readJsonFile(file, newNode.array());
}

/** Each node indented under its parent. */
function outline(tree: Tree, nodes: readonly TreeNode[]): string[] {
  const children = groupBy(nodes, ({ parent }) => parent);
  const below = (parent: string | null, indent: string): { id: string; label: string }[] =>
    (children.get(parent) ?? []).flatMap(({ id, label }) => [
      { id: indent + id, label },
      ...below(id, `${indent}  `),
    ]);
  return table(below(null, ''), { [tree]: ({ id }) => id, label: ({ label }) => label });
}

function changeOf(proposal: Proposal): string {
  const { tree = 'role', nodes, member, motion, study, emergency, numbering } = proposal;
  if (numbering) return `set the whole numbering to ${numberingLines(numbering).join('; ')}`;
  if (motion) return JSON.stringify(motion);
  if (emergency) return `emergency access ${JSON.stringify(emergency)}`;
  if (study) return `open the study ${study.id} under ${study.parent}, for ${study.sponsor}`;
  const additions = nodes.map(({ id, parent }) => `${id} under ${parent}`).join(', ');
  return member === undefined ? `add ${tree} ${additions}` : `admit ${additions || member}`;
}

export function printProposal(command: Command, proposal: Proposal): void {
  print(command, proposal, {
    quiet: [proposal.id],
    text: () =>
      fields({
        Proposal: proposal.id,
        Change: changeOf(proposal),
        'Approved by': proposal.approvals.join(', '),
        State: proposal.adopted ? 'adopted' : 'waiting for a majority of the members',
      }),
  });
}
