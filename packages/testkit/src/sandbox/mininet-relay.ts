// Runs inside the network namespace, and offers a loopback port there on a Unix socket, which is visible outside.
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { LOOPBACK } from '../basics/ports.ts';

const [path, port] = process.argv.slice(2);
createServer((outside) => {
  pipeline(outside, connect(Number(port), LOOPBACK), outside, () => {});
}).listen(path);
