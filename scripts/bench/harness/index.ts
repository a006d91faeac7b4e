export * from './bench.ts';
export * from './report.ts';
export * from './usage.ts';
