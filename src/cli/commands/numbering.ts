// What the consortium says of numbering systems.
import { InvalidArgumentError, type Command } from 'commander';
import type { AnswerOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { connect, writeOptions } from '../connection.js';
import { repeatable } from '../options/options.js';
import { numberingLines } from '../output/cells.js';
import { print } from '../output/output.js';
import { printProposal } from './governance.js';

type Numbering = AnswerOf<'getNumbering'>;

interface Changes {
  readonly alias?: string[][];
  readonly shared?: string[];
  readonly remove?: string[];
  readonly replace?: true;
}

export function addNumberingCommands(program: Command): void {
  const group = program
    .commandsGroup('For the consortium:')
    .command('numbering')
    .description('say which numbering systems are one, and whose numbers people share');

  group
    .command('show')
    .description('show the setting that is in force')
    .action(async () => {
      const numbering = await connect(group).getNumbering();
      print(group, numbering, { text: () => numberingLines(numbering) });
    });

  group
    .command('propose')
    .description('propose the setting that is in force, with these changes')
    .addOption(repeatable('--alias <system|system>', 'the spellings of one system', parseSpellings))
    .addOption(repeatable('--shared <system>', 'its numbers identify nobody', String))
    .addOption(repeatable('--remove <system>', 'take it out of the setting', String))
    .option('--replace', 'begin with an empty setting')
    .action(async (changes: Changes) => {
      if (Object.keys(changes).length === 0) {
        throw invalid('--alias', 'give it, or --shared, --remove or --replace');
      }
      const client = connect(group);
      const before = changes.replace ? { aliases: [], shared: [] } : await client.getNumbering();
      const proposal = await client.proposeNumbering(changed(before, changes), writeOptions(group));
      printProposal(group, proposal);
    });
}

function parseSpellings(text: string): string[] {
  const names = [...new Set(text.split('|').map((name) => name.trim()))];
  if (names.length > 1 && !names.includes('')) return names;
  throw new InvalidArgumentError("It must be two or more systems, as 'SYSTEM|SYSTEM', in quotes.");
}

function changed(before: Numbering, { alias = [], shared = [], remove = [] }: Changes): Numbering {
  const unknown = remove.find((name) => ![...before.aliases, before.shared].flat().includes(name));
  if (unknown !== undefined) throw invalid('--remove', `${unknown} is not in the setting`);
  const kept = (names: readonly string[]) => names.filter((name) => !remove.includes(name));
  const lists = [...before.aliases.map(kept).filter((names) => names.length > 1), ...alias];
  const distinct = new Map(lists.map((names) => [JSON.stringify(names.toSorted()), names]));
  return { aliases: [...distinct.values()], shared: [...kept(before.shared), ...shared] };
}
