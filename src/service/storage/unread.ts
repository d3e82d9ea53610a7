// A batch runs without a pause, so it must not be what reads a long table from disk.
import { Rows, type Table } from '../../contract/core/table.js';
import { execute, type Batch, type Execution } from '../../contract/execute.js';
import type { Mirror } from './mirror.js';

/** About 15 ms of reading. */
const MOST_ROWS = 1_200;
/** A batch that needs more long tables than this reads the rest itself. */
export const MOST_LOADS = 8;

/** The command was not run. The node loads the table, and runs it again. */
export class Unread extends Error {
  constructor(
    readonly table: Table<unknown>,
    readonly group: string,
  ) {
    super('A long table is not in memory');
  }
}

/** The mirror, but for throwing {@link Unread} in place of reading much. */
export class AtHand extends Rows {
  constructor(private readonly mirror: Mirror) {
    super();
  }

  override at(table: Table<unknown>, group: string, slot: string): unknown {
    return this.mirror.at(table, group, slot);
  }

  override scan<Row>(table: Table<Row>, group: string, after?: string) {
    const rows = this.mirror.scan(table, group, after);
    return this.mirror.isLoaded(table, group) ? rows : atMost(rows, table, group);
  }
}

function* atMost<Row>(rows: Iterable<Row>, table: Table<unknown>, group: string): Generator<Row> {
  let read = 0;
  for (const row of rows) {
    if (++read > MOST_ROWS) throw new Unread(table, group);
    yield row;
  }
}

export const unreadIn = ({ outcomes }: Execution) =>
  outcomes.map((outcome) =>
    'error' in outcome && outcome.error instanceof Unread ? outcome.error : undefined,
  );

/** Runs a batch that cannot be changed. `then` is called at once, on the state that it ran on. */
export async function executeLoaded<T>(
  mirror: Mirror,
  batch: Batch,
  then: (execution: Execution) => T,
): Promise<T> {
  for (let loads = 0; loads < MOST_LOADS; loads++) {
    const execution = execute(new AtHand(mirror), batch);
    const unread = unreadIn(execution).find((one) => one !== undefined);
    if (!unread) return then(execution);
    await mirror.load(unread.table, unread.group);
  }
  return then(execute(mirror, batch));
}
