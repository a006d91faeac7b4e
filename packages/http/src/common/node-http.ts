/** Node's own module. Importing it would read each of its getters, and one of them loads undici. */
export const http = process.getBuiltinModule('node:http');
