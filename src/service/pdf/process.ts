// The process in which PDFs are parsed. It answers each request with one message.
import { Worker } from 'node:worker_threads';
import { UNREADABLE } from '../../fhir/labelling/readable-text.js';
import { extractText, type TextLimits } from './extract.js';

export interface PdfRequest extends TextLimits {
  readonly bytes: Uint8Array;
}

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

process.on('message', ({ bytes, ...limits }: PdfRequest) => {
  void extractText(bytes, limits)
    .catch(() => UNREADABLE)
    .then((read) => process.send?.(read));
});
