/** The replies to the pulls since the last call. Each row is its cells, after the number of its layout. */
export function pulled(network) {
  return network.log
    .splice(0)
    .filter(({ procedure, received }) => procedure.startsWith("pull") && received)
    .map(({ received }) => JSON.parse(JSON.parse(received).result.data.json))
    .map((reply) => ({ ...reply, rows: reply.rows.rows.map((cells) => cells.slice(1)) }));
}
