export type { ConsoleFile } from './server/console-files.ts';
export { type HttpServer, type HttpServerOptions, startHttpServer } from './server/server.ts';
export type { HttpSettings, Role } from './settings.ts';
