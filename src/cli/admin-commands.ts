import { resolve } from 'node:path'
import { text } from 'node:stream/consumers'
import type { Command } from 'commander'
import { withTasks } from './connect.js'
import { loadOptions } from './load-options.js'
import { readStoredConfig } from './stored-config.js'
import { waitForSearchModel } from './search-model.js'
import type { TaskName, TASKS } from './tasks.js'
import { printable } from './terminal.js'

export function addAdminCommands(program: Command): void {
  program
    .command('ask <question...>')
    .description('answer a question from the documents, as an anonymous visitor')
    .option('--as <email>', 'read what this user may')
    .action((words: string[], flags: { as?: string }) =>
      perform('ask', { question: words.join(' '), ...flags }),
    )

  program
    .command('create-user <email>')
    .description('open an account, also when sign-up is closed')
    .option('--name <name>', "the user's name")
    .option('--role <roles...>', 'roles to grant', [])
    .option('--verified', 'mark the address as verified', false)
    .option('--password-stdin', 'read a password from standard input')
    .action(
      async (
        email: string,
        flags: { name?: string; role: string[]; verified: boolean; passwordStdin?: true },
      ) => {
        // Never an argument, which other users of the machine and the shell's history could read.
        const password = flags.passwordStdin && (await text(process.stdin)).replace(/\r?\n$/, '')
        await perform('createUser', {
          email,
          password,
          name: flags.name,
          roles: flags.role,
          emailVerified: flags.verified,
        })
      },
    )

  program
    .command('grant-role <email> <role>')
    .description('give a user a role, such as admin')
    .action((email: string, role: string) => perform('grantRole', { email, role }))

  program
    .command('magic-link <email>')
    .description('print a sign-in link and its code')
    .option('--redirect-to <path>', 'where the link leads')
    .action((email: string, flags: { redirectTo?: string }) =>
      perform('magicLink', { email, ...flags }),
    )

  program
    .command('invalidate-tokens')
    .description('cancel unused links and codes')
    .option('--email <email>', "one user's, by address")
    .option('--user-id <id>', "one user's, by id")
    .option('--all', "everyone's")
    .action((flags: { email?: string; userId?: string; all?: boolean }) =>
      perform('invalidateTokens', flags),
    )

  program
    .command('send-test-mail <email>')
    .description('send the sign-in mail with a dead link, and report the result')
    .action(async (email: string) => {
      await perform('sendTestMail', { email })
      const { mail, dataDir } = await readStoredConfig(await loadOptions())
      if (!mail.smtpUrl)
        console.error(`Without SMTP_URL, mail is written to ${resolve(dataDir, 'mailbox')}.`)
    })

  program
    .command('rotate-keys')
    .description('sign access tokens with a new key; those already issued stay valid')
    .action(() => perform('rotateKeys', undefined))
}

async function perform<Name extends TaskName>(
  name: Name,
  input: Parameters<(typeof TASKS)[Name]>[1],
): Promise<void> {
  console.log(
    printable(
      await withTasks(async (run) => {
        if (name === 'ask') await waitForSearchModel(run)
        return run(name, input)
      }),
    ),
  )
}
