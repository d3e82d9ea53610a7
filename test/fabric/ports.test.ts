import { once } from 'node:events';
import { request } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { beforeAll, describe, expect, it } from 'vitest';
import { journals } from '../../src/contract/core/audit.js';
import { findPatient } from '../../src/contract/patients/patients.js';
import { openParcels, sealOrder } from '../../src/service/remote-vault/wire.js';
import { DataFolder } from '../../src/service/storage/folder.js';
import { Replica } from '../../src/service/storage/replica.js';
import { useConsortium } from '../support/consortium.js';
import { MEMBERS } from '../support/fabric.js';
import { scene } from '../support/scene.js';

describe("east's node, to other programs", () => {
  const world = useConsortium();
  const configs = {};
  const tickets = {};
  let keyring, height;

  beforeAll(async () => {
    for (const id of MEMBERS) configs[id] = await world.configOf(id);
    const { patient, doctor, ids } = await scene(world, { note: 'document', other: 'imaging' });
    await patient.grant();
    await doctor.get((await doctor.request(patient, { dataType: 'document' })).assets[0].url);

    await world.stopPart('node', 'south');
    keyring = await world.keyringOf('south');
    const replica = await Replica.open(new DataFolder({ data: world.dataOf('south') }), keyring);
    const { id } = findPatient(replica.mirror, patient.identifier);
    for (const [entry, { action }] of replica.mirror.scan(journals, id)) {
      tickets[action] = { patient: id, entry, asset: ids.note };
    }
    tickets.otherAsset = { ...tickets.fetchAsset, asset: ids.other };
    height = replica.position.height;
    await replica.close();
  });

  const tlsOf = (id) => ({
    ca: configs.east.self.tlsRoots,
    cert: configs[id]?.tls.certificate,
    key: configs[id]?.tls.key,
  });

  /** @param shown whose certificate is used */
  async function order(shown, member, ticket) {
    const sealed = sealOrder(keyring, 'east', { member, height, tickets: [ticket] });
    const url = `https://${configs.east.self.address}/orders`;
    const sent = request(url, { method: 'POST', agent: false, ...tlsOf(shown) }).end(sealed);
    const [response] = await once(sent, 'response');
    const body = await buffer(response);
    return response.statusCode === 200
      ? openParcels(keyring, sealed, body)[0]
      : response.statusCode;
  }

  it('gives content to the node of the member whose release is on its ledger', async () => {
    const { base64 } = await order('south', 'south', tickets.fetchAsset);
    expect(JSON.parse(atob(base64))).toEqual({ name: 'note' });
  });

  it('gives none to another member, in its own name or in that one', async () => {
    expect(await order('north', 'north', tickets.fetchAsset)).toEqual({
      code: 'source-unavailable',
      message: expect.stringContaining('no current release'),
    });
    expect(await order('north', 'south', tickets.fetchAsset)).toBe(403);
    await expect(order(undefined, 'south', tickets.fetchAsset)).rejects.toThrow();
  });

  it.for(['requestAccessByPatientId', 'otherAsset'])('gives none for %s', async (name) => {
    expect(await order('south', 'south', tickets[name])).toMatchObject({
      message: expect.stringContaining('no current release'),
    });
  });

  it("speaks on its chaincode port only to its own member's certificates", async () => {
    const speaksTo = (id) =>
      new Promise((resolve) => {
        const { chaincode: port } = world.members.east.ports;
        const socket = connect({ host: '127.0.0.1', port, ALPNProtocols: ['h2'], ...tlsOf(id) });
        socket.on('error', () => {}).on('close', () => resolve(false));
        socket.on('data', () => (resolve(true), socket.destroy()));
      });
    expect(await Promise.all(['east', 'south', 'nobody'].map(speaksTo))).toEqual([
      true,
      false,
      false,
    ]);
  });
});
