import type { FastifyInstance } from 'fastify';

export interface ConsoleFile {
  contentType: string;
  read(): Promise<string | Uint8Array>;
}

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** One route for each file, so that no URL is ever turned into a path. */
export function serveConsole(app: FastifyInstance, files: Record<string, ConsoleFile>): void {
  // OpenDaylight's own console is at /index.html, so links and health checks lead there.
  const aliases = files['/'] && { '/index.html': files['/'] };
  for (const [path, file] of Object.entries({ ...files, ...aliases })) {
    app.get(path, async (_request, reply) => {
      const content = await file.read();
      return reply.type(file.contentType).header('content-security-policy', POLICY).send(content);
    });
  }
}
