import type { Command } from 'commander';
import { command, guarded } from '../command.ts';

export function addNewCommand(program: Command): void {
  command(program, 'new', 'make a project with an application, its test and a tsconfig')
    .argument('<folder>', 'where; it is made if it does not exist')
    .option('--no-install', 'do not run npm install')
    .action(guarded(async (folder, options) => (await import('./project.ts')).newProject(folder, options)));
}
