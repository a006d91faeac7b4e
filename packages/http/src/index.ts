export type { HttpSettings, Role } from './common/settings.ts';
export type { ConsoleFile } from './server/console-files.ts';
export { type HttpServer, type HttpServerOptions, startHttpServer } from './server/server.ts';
