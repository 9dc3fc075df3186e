import type { Config } from '../config/options.js'

/** Names are given without the prefix `anteroom_`. No label may hold what a user typed. */
export interface Metrics {
  request(route: string, method: string, status: number, seconds: number): void
  action(name: string): void
  /** Read at each scrape. One that cannot be read shows as not a number. */
  gauge(name: string, help: string, read: () => number | Promise<number>): void
  /** In Prometheus' text format. */
  report(): Promise<string>
}

const SECONDS = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10]
const METHODS = ['GET', 'HEAD', 'POST', 'OPTIONS']

/** Null without a token, since nobody could read them. */
export async function openMetrics({ metrics }: Config): Promise<Metrics | null> {
  if (!metrics.token) return null
  const { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } = await import('prom-client')
  const register = new Registry()
  const registers = [register]
  collectDefaultMetrics({ register })
  const requests = new Histogram({
    name: 'anteroom_http_request_duration_seconds',
    help: 'Time until the response began.',
    labelNames: ['route', 'method', 'status'],
    buckets: SECONDS,
    registers,
  })
  const actions = new Counter({
    name: 'anteroom_actions_total',
    help: "Actions on this node, by their hook's name.",
    labelNames: ['action'],
    registers,
  })

  return {
    request(route, method, status, seconds) {
      requests.observe(
        { route, method: METHODS.includes(method) ? method : 'other', status },
        seconds,
      )
    },
    action(action) {
      actions.inc({ action })
    },
    gauge(name, help, read) {
      const gauge = new Gauge({
        name: `anteroom_${name}`,
        help,
        registers,
        async collect() {
          gauge.set(
            await Promise.resolve()
              .then(read)
              .catch(() => NaN),
          )
        },
      })
    },
    report: () => register.metrics(),
  }
}
