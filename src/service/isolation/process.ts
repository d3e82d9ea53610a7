// The process in which files are parsed. It answers each request with one message.
import { Worker } from 'node:worker_threads';
import { PlacetError, type ErrorCode } from '../../errors.js';
import { TASKS, type TaskName } from './tasks.js';

export type Answer = { result: unknown } | { code: ErrorCode; message: string };

// On a thread of its own, since the parser holds this one while it inflates a stream. A limit on
// the heap would not count those bytes.
const WATCH = `
  const { memoryBytes, parent } = require('node:worker_threads').workerData;
  setInterval(() => {
    const mustEnd = process.memoryUsage.rss() > memoryBytes || process.ppid !== parent;
    if (mustEnd) process.kill(process.pid, 'SIGKILL');
  }, 50);
`;
const workerData = { memoryBytes: Number(process.argv[2]), parent: process.ppid };
new Worker(WATCH, { eval: true, execArgv: [], workerData }).unref();

// From here on a failure is the file's, which the node tells by the signal.
process.on('uncaughtException', () => process.kill(process.pid, 'SIGKILL'));
// These reach the node's whole group, while it still finishes its imports.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);

async function answer(task: TaskName, input: never): Promise<Answer> {
  try {
    return { result: await TASKS[task](input) };
  } catch (error) {
    if (error instanceof PlacetError) return { code: error.code, message: error.message };
    return { code: 'invalid-input', message: 'it cannot be read' };
  }
}

process.on('message', ({ task, input }: { task: TaskName; input: never }) => {
  void answer(task, input).then((message) => process.send?.(message));
});
