import type { Config } from '../../core/config/options.js'

export const ADMIN_ROLE = 'admin'

/** The granted roles with all that they inherit, and the permissions of all those. */
export function expandRoles(
  granted: string[],
  { roles }: Config,
): { effectiveRoles: string[]; permissions: string[] } {
  const effective = new Set(granted)
  const permissions = new Set<string>()
  // A set visits what is added while it is walked, and each only once, so cycles are harmless.
  for (const name of effective) {
    if (name === ADMIN_ROLE) permissions.add('*')
    const role = Object.hasOwn(roles, name) ? roles[name] : undefined
    for (const inherited of role?.inherits ?? []) effective.add(inherited)
    for (const permission of role?.permissions ?? []) permissions.add(permission)
  }
  return { effectiveRoles: [...effective], permissions: [...permissions] }
}

/** `admin`, and every role that inherits it. */
export function adminRoles(config: Config): string[] {
  const names = [ADMIN_ROLE, ...Object.keys(config.roles)]
  return names.filter((name) => expandRoles([name], config).effectiveRoles.includes(ADMIN_ROLE))
}
