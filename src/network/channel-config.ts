// The inputs of cryptogen and configtxgen. Fabric reads them as YAML, of which JSON is a part.
import { join } from 'node:path';
import * as layout from './layout.js';
import type { Plan } from './layout.js';
import { LOOPBACK, loopback } from './ports.js';

/** Short, since a lone request waits this long for its block. */
const BATCH_TIMEOUT = '20ms';

export function cryptoConfig({ orderers, members }: Plan) {
  const host = (Hostname: string) => ({ Hostname, SANS: [LOOPBACK, 'localhost'] });
  return {
    OrdererOrgs: [
      {
        Name: 'Orderer',
        Domain: layout.ORDERER_DOMAIN,
        EnableNodeOUs: true,
        Specs: orderers.map(({ name }) => host(name)),
      },
    ],
    PeerOrgs: members.map((member) => ({
      Name: member.name,
      Domain: layout.domainOf(member),
      EnableNodeOUs: true,
      // The second is there for its TLS certificate, which the Placet node uses.
      Specs: [host('peer'), host('node')],
      Users: { Count: 1 },
    })),
  };
}

const implicit = (Rule: string) => ({ Type: 'ImplicitMeta', Rule });
const GROUP_POLICIES = {
  Readers: implicit('ANY Readers'),
  Writers: implicit('ANY Writers'),
  Admins: implicit('MAJORITY Admins'),
};

function organisation(id: string, MSPDir: string) {
  const any = (role: string) => ({ Type: 'Signature', Rule: `OR('${id}.${role}')` });
  const Policies = {
    Readers: any('member'),
    Writers: any('member'),
    Admins: any('admin'),
    Endorsement: any('peer'),
  };
  return { Name: id, ID: id, MSPDir, Policies };
}

export function channelConfig(root: string, plan: Plan) {
  const bft = plan.consensus === 'bft';
  const profile = {
    Policies: GROUP_POLICIES,
    Capabilities: bft ? { V3_0: true } : { V2_0: true },
    Orderer: {
      ...(bft ? smartBft(root, plan) : raft(root, plan)),
      BatchTimeout: BATCH_TIMEOUT,
      BatchSize: { MaxMessageCount: 500, AbsoluteMaxBytes: '99 MB', PreferredMaxBytes: '8 MB' },
      Organizations: [
        {
          ...organisation(layout.ORDERER_MSP, join(layout.ordererOrganisation(root), 'msp')),
          OrdererEndpoints: plan.orderers.map(({ port }) => loopback(port)),
        },
      ],
      Policies: { ...GROUP_POLICIES, BlockValidation: implicit('ANY Writers') },
      Capabilities: { V2_0: true },
    },
    Application: {
      Organizations: plan.members.map((member) => ({
        ...organisation(layout.mspIdOf(member), layout.identitiesOf(root, member).organisation),
        AnchorPeers: [{ Host: LOOPBACK, Port: member.ports.peer }],
      })),
      Policies: {
        ...GROUP_POLICIES,
        LifecycleEndorsement: implicit('MAJORITY Endorsement'),
        Endorsement: implicit('MAJORITY Endorsement'),
      },
      // Purging private data takes this capability.
      Capabilities: { V2_5: true },
    },
  };
  return { Profiles: { [layout.CHANNEL]: profile } };
}

function consenter(root: string, orderer: layout.PlannedOrderer) {
  const { certificate } = layout.identityOfOrderer(root, orderer);
  return {
    Host: LOOPBACK,
    Port: orderer.port,
    ClientTLSCert: certificate,
    ServerTLSCert: certificate,
  };
}

const raft = (root: string, { orderers }: Plan) => ({
  OrdererType: 'etcdraft',
  EtcdRaft: {
    Consenters: orderers.map((orderer) => consenter(root, orderer)),
    Options: { TickInterval: '200ms', ElectionTick: 10, HeartbeatTick: 1 },
  },
});

/** The time-outs suit one machine: a leader that has died is replaced within seconds. */
const smartBft = (root: string, { orderers }: Plan) => ({
  OrdererType: 'BFT',
  ConsenterMapping: orderers.map((orderer, index) => ({
    ...consenter(root, orderer),
    ID: index + 1,
    MSPID: layout.ORDERER_MSP,
    Identity: layout.identityOfOrderer(root, orderer).signer,
  })),
  SmartBFT: {
    RequestBatchMaxInterval: BATCH_TIMEOUT,
    RequestForwardTimeout: '2s',
    RequestComplainTimeout: '6s',
    RequestAutoRemoveTimeout: '3m',
    ViewChangeResendInterval: '2s',
    ViewChangeTimeout: '10s',
    LeaderHeartbeatTimeout: '8s',
    LeaderHeartbeatCount: 8,
    CollectTimeout: '1s',
    IncomingMessageBufferSize: 200,
    RequestPoolSize: 10_000,
  },
});
