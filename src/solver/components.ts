import { group } from "d3-array";

/** The connected components of the nodes 0 to `count` - 1, by union-find. Each link joins all of its members. */
export function componentsOf(count: number, links: Iterable<readonly number[]>): number[][] {
  const parent = Array.from({ length: count }, (_, member) => member);
  const find = (member: number): number => {
    while (parent[member] !== member) {
      parent[member] = parent[parent[member]];
      member = parent[member];
    }
    return member;
  };
  for (const [first, ...rest] of links) for (const member of rest) parent[find(member)] = find(first);
  return [...group(parent.keys(), find).values()];
}
