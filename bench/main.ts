import { availableParallelism, cpus, loadavg } from 'node:os';
import { Argument, Command } from 'commander';
import { table } from '../src/cli/output/table.js';
import { groupBy } from '../src/input/group-by.js';
import { decision } from './decision.js';
import { fabric } from './fabric.js';
import { floor } from './floor.js';
import { growth } from './growth.js';
import { guard } from './guard.js';
import { history } from './history.js';
import { backup, rotation } from './keys.js';
import { labels } from './labels.js';
import { overload } from './overload.js';
import { records } from './records.js';
import type { Row, Scenario } from './scenario.js';
import { search } from './search.js';
import { stalls } from './stalls.js';

const SCENARIOS: readonly Scenario[] = [
  decision,
  floor,
  growth,
  history,
  search,
  overload,
  records,
  stalls,
  labels,
  guard,
  rotation,
  backup,
  fabric,
];

const TARGETS: Record<string, { least?: number; most?: number }> = {
  decisionVsCasbin: { least: 20 },
  embeddedVsFloor: { least: 0.33 },
  requestBytes: { most: 1_500 },
  importVsFloor: { least: 0.25 },
  reimportVsFloor: { least: 0.5 },
  cohortVsFloor: { least: 0.25 },
  folderVsJson: { most: 1 },
  visitBytes: { most: 16_000 },
  longVisitBytes: { most: 16_000 },
  additionGrowth: { most: 2 },
  longestStallMs: { most: 250 },
  fabricVsPlain: { least: 4 },
  latencyGrowth: { most: 1.3 },
  cohortGrowth: { most: 1.5 },
  historyGrowth: { most: 1.3 },
  searchMs: { most: 100 },
  recallWithDisplay: { least: 95 },
  recallBare: { least: 98 },
  falseAlarms: { most: 2 },
};

const program = new Command('npm run bench --')
  .addArgument(new Argument('[scenario...]').choices(SCENARIOS.map(({ name }) => name)))
  .option('--quick', 'small and short, to see that it works')
  .option('--json', 'end with one line of JSON')
  .parse();
const { quick = false, json = false } = program.opts<{ quick?: boolean; json?: boolean }>();
const chosen = SCENARIOS.filter(({ name }) => !program.args[0] || program.args.includes(name));

const machine = {
  cpu: cpus()[0]?.model,
  cores: availableParallelism(),
  node: process.version,
  loadAtStart: loadavg()[0],
};
const say = (...lines: string[]) => {
  (json ? process.stderr : process.stdout).write(`${lines.join('\n')}\n`);
};
say(`${machine.cores} × ${machine.cpu ?? 'CPU'}, Node ${machine.node}, load ${loadavg()[0] ?? 0}`);

function show(row: Row): Row {
  process.stderr.write(`${new Date().toISOString()} ${JSON.stringify(row)}\n`);
  return row;
}

const results: Record<string, Row[]> = {};
// Null stands for a figure whose scenario did not run.
const figures: Record<string, number | null> = Object.fromEntries(
  Object.keys(TARGETS).map((key) => [key, null]),
);
for (const scenario of chosen) {
  say('', `${scenario.name}: ${scenario.title}`);
  const whyNot = scenario.whyNot?.();
  if (whyNot !== undefined) {
    say(`Not run. ${whyNot}`);
    if (program.args.includes(scenario.name)) process.exitCode = 1;
    continue;
  }
  const rows = (results[scenario.name] = await scenario.run({ quick, show }));
  Object.assign(figures, scenario.figures?.(rows));
  for (const alike of groupBy(rows, (row) => Object.keys(row).join()).values())
    say(...linesOf(alike));
}
const verdicts = Object.entries(TARGETS).map(([key, { least = 0, most = Infinity }]) => {
  const value = figures[key] ?? undefined;
  const verdict =
    value === undefined ? 'not run' : least <= value && value <= most ? 'met' : 'MISSED';
  return {
    figure: key,
    value: value ?? '',
    target: least ? `${least} or more` : `${most} or less`,
    verdict,
  };
});
say('', ...linesOf(verdicts));
const missed = verdicts.filter(({ verdict }) => verdict === 'MISSED').map(({ figure }) => figure);
if (json) console.log(JSON.stringify({ ...figures, missed, quick, machine, results }));

function linesOf(rows: readonly Row[]): string[] {
  const headings = new Set(rows.flatMap((row) => Object.keys(row)));
  const columns = [...headings].map((name) => [name, (row: Row) => rounded(row[name])] as const);
  return table(rows, Object.fromEntries(columns));
}

/** Three digits are more than any two runs agree on. */
function rounded(cell: Row[string] | undefined) {
  if (typeof cell !== 'number') return cell;
  return cell.toLocaleString('en', { maximumFractionDigits: cell >= 100 ? 0 : cell >= 10 ? 1 : 2 });
}
