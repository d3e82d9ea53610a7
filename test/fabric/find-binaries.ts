import { Binaries } from '../../src/network/binaries.js';
import { consensusFor } from '../support/fabric.js';

/** Fails the run at once, with how to install Fabric, if it is not there. */
export default async function findBinaries() {
  try {
    const version = await Binaries.find().version();
    console.log(`Fabric ${version}, with ${consensusFor(version)} ordering`);
  } catch (error) {
    console.error(error.message);
    process.exit(1);
  }
}
