import { describe, expect, it, onTestFinished } from 'vitest';
import { NodeProcess } from '../support/node-process.js';
import { webhookReceiver } from '../support/receivers.js';
import { until } from '../support/waiting.js';

describe('the outbox', () => {
  it('survives a kill and a rebuilt mirror, repeats nothing that was done, and logs no URL', async () => {
    const hooks = await webhookReceiver();
    onTestFinished(hooks.close);
    const args = ['--webhook-origin', `north=${hooks.origin}`];
    const node = await (await NodeProcess.found()).start({ args });
    const north = node.member();
    const doctor = await north.enrolProcessor('doctor');
    await doctor.post('/webhook', { url: `${hooks.origin}/secret-path` });
    await north.post('/roles', { processor: doctor.id, role: 'nurse' });
    await until(async () => (await doctor.get('/webhook')).sentAt);

    hooks.answer = () => 503;
    await north.delete(`/roles/${doctor.id}/nurse`);
    await until(async () => (await doctor.get('/webhook')).failure);
    await node.kill();
    expect(node.output).toContain('HTTP status 503');
    expect(node.output).not.toContain('secret-path');

    hooks.answer = () => 204;
    expect((await node.run('rebuild')).code).toBe(0);
    await node.start({ args });
    await until(async () => !(await doctor.get('/webhook')).nextAt);
    const taken = hooks.calls.filter(({ status }) => status === 204);
    expect(taken.map(({ event }) => event.type)).toEqual([
      'placet.assignRole',
      'placet.revokeRole',
    ]);
  });

  it('calls no origin that the operator has taken off the list', async () => {
    const hooks = await webhookReceiver();
    onTestFinished(hooks.close);
    const args = ['--webhook-origin', `north=${hooks.origin}`];
    const node = await (await NodeProcess.found()).start({ args });
    const doctor = await node.member().enrolProcessor('doctor');
    await doctor.post('/webhook', { url: hooks.origin });
    await node.stop();
    await node.start();
    await node.member().post('/roles', { processor: doctor.id, role: 'nurse' });
    const failure = await until(async () => (await doctor.get('/webhook')).failure);
    expect([failure, hooks.calls]).toEqual(['origin-not-allowed', []]);
  });
});
