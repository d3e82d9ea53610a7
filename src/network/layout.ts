// Who is in a local network, on which ports, and where their files lie.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { portSource } from './ports.js';

export const CHANNEL = 'placet';
export const CHAINCODE = 'placet';
export const ORDERER_MSP = 'OrdererMSP';
export const ORDERER_DOMAIN = 'orderers.placet.test';

const port = z.number().int();

export const planSchema = z.object({
  id: z.string(),
  consensus: z.enum(['raft', 'bft']),
  fabricVersion: z.string(),
  /** Further options for each node's `placet serve`. */
  serveArgs: z.array(z.string()),
  orderers: z.array(z.object({ name: z.string(), port, admin: port, operations: port })),
  members: z.array(
    z.object({
      name: z.string(),
      institution: z.string(),
      data: z.string(),
      ports: z.object({
        http: port,
        chaincode: port,
        delivery: port,
        peer: port,
        peerChaincode: port,
        operations: port,
      }),
    }),
  ),
});
export type Plan = z.output<typeof planSchema>;
export type PlannedOrderer = Plan['orderers'][number];
export type PlannedMember = Plan['members'][number];

/** @param firstPort of the members' APIs; by default any free ones */
export async function planNetwork(
  basis: Pick<Plan, 'consensus' | 'fabricVersion' | 'serveArgs'>,
  institutions: readonly Pick<PlannedMember, 'institution' | 'data'>[],
  firstPort?: number,
): Promise<Plan> {
  const free = portSource();
  const plan: Plan = { id: randomBytes(8).toString('hex'), ...basis, orderers: [], members: [] };
  // The fewest that go on when one fails.
  for (let n = 1; n <= (basis.consensus === 'bft' ? 4 : 3); n++) {
    const ports = { port: await free(), admin: await free(), operations: await free() };
    plan.orderers.push({ name: `orderer${n}`, ...ports });
  }
  for (const [index, { institution, data }] of institutions.entries()) {
    const ports = {
      http: firstPort === undefined ? await free() : firstPort + index,
      chaincode: await free(),
      delivery: await free(),
      peer: await free(),
      peerChaincode: await free(),
      operations: await free(),
    };
    plan.members.push({ name: `org${index + 1}`, institution, data, ports });
  }
  return plan;
}

export const mspIdOf = ({ name }: PlannedMember) => `${name.replace('org', 'Org')}MSP`;
export const domainOf = ({ name }: PlannedMember) => `${name}.placet.test`;

/** The folders that cryptogen makes for a member. */
export function identitiesOf(root: string, member: PlannedMember) {
  const domain = domainOf(member);
  const base = join(root, 'identities', 'peerOrganizations', domain);
  return {
    organisation: join(base, 'msp'),
    peer: host(join(base, 'peers', `peer.${domain}`)),
    node: host(join(base, 'peers', `node.${domain}`)),
    admin: join(base, 'users', `Admin@${domain}`, 'msp'),
    signer: {
      certificate: join(
        base,
        'users',
        `User1@${domain}`,
        'msp',
        'signcerts',
        `User1@${domain}-cert.pem`,
      ),
      key: join(base, 'users', `User1@${domain}`, 'msp', 'keystore', 'priv_sk'),
    },
  };
}

export const ordererOrganisation = (root: string) =>
  join(root, 'identities', 'ordererOrganizations', ORDERER_DOMAIN);

export function identityOfOrderer(root: string, { name }: PlannedOrderer) {
  const fullName = `${name}.${ORDERER_DOMAIN}`;
  const files = host(join(ordererOrganisation(root), 'orderers', fullName));
  return { ...files, signer: join(files.msp, 'signcerts', `${fullName}-cert.pem`) };
}

const host = (folder: string) => ({
  msp: join(folder, 'msp'),
  certificate: join(folder, 'tls', 'server.crt'),
  key: join(folder, 'tls', 'server.key'),
  roots: join(folder, 'tls', 'ca.crt'),
});

/** Where a peer or an orderer has its configuration and its ledger. */
export const homeOf = (root: string, name: string) => join(root, 'fabric', name);
export const nodeConfigOf = (root: string, { name }: PlannedMember) =>
  join(root, 'members', `${name}.fabric.json`);
