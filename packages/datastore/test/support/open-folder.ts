import { Store } from '../../src/sqlite/store.ts';

// Opens the database that the argument names, which migrates or creates it, and closes it again.
new Store({ path: process.argv[2], durable: true, retiredPerNode: 1 }, { info() {}, warn() {}, error() {} }).close();
