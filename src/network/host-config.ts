// The configuration of each peer, orderer and node. All listen on loopback, and none knows Docker.
import { join } from 'node:path';
import type { FabricConfigFile } from '../ledger/fabric/config.js';
import * as layout from './layout.js';
import type { Plan, PlannedMember, PlannedOrderer } from './layout.js';
import { LOOPBACK, loopback } from './ports.js';

const SOFTWARE_KEYS = { Default: 'SW', SW: { Hash: 'SHA2', Security: 256 } };

/** The external builder for chaincode as a service. It only passes connection.json on. */
export const BUILDER_SCRIPTS = {
  detect: `grep -q '"ccaas"' "$2/metadata.json"`,
  build: 'cp "$1/connection.json" "$3/"',
  release: 'mkdir -p "$2/chaincode/server" && cp "$1/connection.json" "$2/chaincode/server/"',
};
export const builderOf = (root: string) => layout.homeOf(root, 'builder');

export function ordererConfig(root: string, plan: Plan, orderer: PlannedOrderer) {
  const home = layout.homeOf(root, orderer.name);
  const { msp, certificate, key, roots } = layout.identityOfOrderer(root, orderer);
  const tls = { Enabled: true, Certificate: certificate, PrivateKey: key };
  return {
    General: {
      ListenAddress: LOOPBACK,
      ListenPort: orderer.port,
      TLS: { ...tls, RootCAs: [roots] },
      Cluster: { ClientCertificate: certificate, ClientPrivateKey: key, RootCAs: [roots] },
      // Fabric 3 has no system channel, and no longer knows this key.
      ...(plan.fabricVersion.startsWith('2.') && { BootstrapMethod: 'none' }),
      LocalMSPDir: msp,
      LocalMSPID: layout.ORDERER_MSP,
      BCCSP: SOFTWARE_KEYS,
    },
    FileLedger: { Location: join(home, 'ledger') },
    Consensus: { WALDir: join(home, 'wal'), SnapDir: join(home, 'snapshots') },
    Admin: {
      ListenAddress: loopback(orderer.admin),
      TLS: { ...tls, ClientAuthRequired: true, ClientRootCAs: [roots] },
    },
    ChannelParticipation: { Enabled: true, MaxRequestBodySize: '1 MB' },
    Operations: { ListenAddress: loopback(orderer.operations) },
    Metrics: { Provider: 'prometheus' },
  };
}

export function peerConfig(root: string, member: PlannedMember) {
  const home = layout.homeOf(root, member.name);
  const { msp, certificate, key, roots } = layout.identitiesOf(root, member).peer;
  const address = loopback(member.ports.peer);
  return {
    peer: {
      id: member.name,
      networkId: 'placet',
      listenAddress: address,
      address,
      chaincodeListenAddress: loopback(member.ports.peerChaincode),
      localMspId: layout.mspIdOf(member),
      localMspType: 'bccsp',
      mspConfigPath: msp,
      fileSystemPath: join(home, 'ledger'),
      BCCSP: SOFTWARE_KEYS,
      tls: {
        enabled: true,
        cert: { file: certificate },
        key: { file: key },
        rootcert: { file: roots },
      },
      authentication: { timewindow: '15m' },
      handlers: {
        authFilters: [{ name: 'DefaultAuth' }, { name: 'ExpirationCheck' }],
        endorsers: { escc: { name: 'DefaultEndorsement' } },
        validators: { vscc: { name: 'DefaultValidation' } },
      },
      gateway: { enabled: true, dialTimeout: '3s' },
      discovery: { enabled: true, authCacheEnabled: true, authCacheMaxSize: 1_000 },
      deliveryclient: { blockGossipEnabled: false, reConnectBackoffThreshold: '2s' },
      gossip: {
        bootstrap: address,
        externalEndpoint: address,
        orgLeader: true,
        useLeaderElection: false,
        aliveTimeInterval: '2s',
        aliveExpirationTimeout: '10s',
        // Until peers know of each other, one that did not endorse waits for a new patient's key.
        reconnectInterval: '1s',
        publishStateInfoInterval: '1s',
        requestStateInfoInterval: '1s',
        maxConnectionAttempts: 100_000,
        // A key that was purged while this peer was down cannot be had: do not wait long for it.
        pvtData: {
          pullRetryThreshold: '3s',
          pushAckTimeout: '1s',
          reconcileSleepInterval: '2s',
          reconciliationEnabled: true,
          reconcileBatchSize: 10,
          transientstoreMaxBlockRetention: 1_000,
        },
      },
    },
    chaincode: {
      externalBuilders: [{ name: 'ccaas', path: builderOf(root) }],
      // The shim exits when it is sent a keepalive.
      keepalive: 0,
      // Fabric 3.1 then takes all of a batch's markers in two messages.
      runtimeParams: { useWriteBatch: true, useGetMultipleKeys: true },
      mode: 'net',
      logging: { level: 'warning', shim: 'warning' },
      executetimeout: '30s',
      installTimeout: '60s',
      startuptimeout: '5s',
      system: { _lifecycle: 'enable', cscc: 'enable', qscc: 'enable' },
    },
    ledger: {
      state: { stateDatabase: 'goleveldb' },
      history: { enableHistoryDatabase: false },
      pvtdataStore: { deprioritizedDataReconcilerInterval: '10s', purgedKeyAuditLogging: false },
      snapshots: { rootDir: join(home, 'snapshots') },
    },
    operations: { listenAddress: loopback(member.ports.operations) },
    metrics: { provider: 'disabled' },
  };
}

export function nodeConfig(root: string, plan: Plan, member: PlannedMember, packageId: string) {
  const { node, signer } = layout.identitiesOf(root, member);
  return {
    institution: member.institution,
    channel: layout.CHANNEL,
    identity: signer,
    peer: { address: loopback(member.ports.peer), serverName: 'localhost' },
    tls: { certificate: node.certificate, key: node.key },
    chaincode: { name: layout.CHAINCODE, listen: loopback(member.ports.chaincode), packageId },
    delivery: { listen: loopback(member.ports.delivery) },
    members: plan.members.map((one) => ({
      institution: one.institution,
      mspId: layout.mspIdOf(one),
      tlsRoots: layout.identitiesOf(root, one).node.roots,
      address: loopback(one.ports.delivery),
    })),
  } satisfies FabricConfigFile;
}
