import type { Command } from 'commander';
import type { Listing } from '../../client/index.js';
import { single, wholeNumber } from '../options/options.js';
import { print } from './output.js';
import { table, type Columns } from './table.js';

/** Adds a command whose action ends in {@link printList}. */
export const listCommand = (parent: Command, name: string, description: string) =>
  parent
    .command(name)
    .description(description)
    .addOption(single('--first <number>', 'stop after this many', wholeNumber(1, 1e9)));

/** Prints all pages of a list as one. */
export async function printList<Item extends { readonly id: string }>(
  command: Command,
  listing: Listing<Item>,
  columns: Columns<Item>,
): Promise<void> {
  const items = await listing.toArray(command.opts<{ first?: number }>().first);
  print(
    command,
    { items },
    {
      quiet: items.map(({ id }) => id),
      text: () => (items.length > 0 ? table(items, columns) : ['None.']),
    },
  );
}

/** Prints one item as its list would. */
export function printItem<Item extends { readonly id: string }>(
  command: Command,
  item: Item,
  columns: Columns<Item>,
): void {
  print(command, item, { quiet: [item.id], text: () => table([item], columns) });
}
