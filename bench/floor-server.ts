// The least that any audited answer takes: a bare route on Placet's HTTP library, which seals its
// request, and answers once that is flushed. Writes that arrive during a flush share the next.
import { createCipheriv, randomBytes, randomUUID } from 'node:crypto';
import { open } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { fastify } from 'fastify';

const key = randomBytes(32);
const file = await open(process.argv[2] ?? '', 'ax');
const iv = Buffer.alloc(12);
let count = 0;
let waiting: { records: Buffer[]; flushed: Promise<void> } | undefined;
let idle = Promise.resolve();

function append(record: Buffer): Promise<void> {
  if (!waiting) {
    const records: Buffer[] = [];
    idle = idle.then(async () => {
      await setImmediate();
      waiting = undefined;
      await file.writev(records);
      await file.datasync();
    });
    waiting = { records, flushed: idle };
  }
  waiting.records.push(record);
  return waiting.flushed;
}

const app = fastify();
app.post('/v1/access/patient', async ({ body }) => {
  iv.writeUIntBE(++count, 0, 6);
  const cipher = createCipheriv('aes-256-gcm', key, iv);
  await append(
    Buffer.concat([iv, cipher.update(JSON.stringify(body)), cipher.final(), cipher.getAuthTag()]),
  );
  return { id: randomUUID(), assets: [{ dataType: 'lab-result' }] };
});
console.log(await app.listen({ host: '127.0.0.1', port: 0 }));
