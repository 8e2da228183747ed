// Next.js, TanStack Start, Qwik and their kin keep some functions of a shared file on the server.
import { nodesIn, type CallNode, type FunctionNode, type Node } from '../../reading/tree/nodes';
import { directivesOf } from '../module/expressions';
import type { Module } from '../module/module';

/** The functions that are given to these are taken out of the client's bundle. */
const SERVER_ONLY = /^(create(Server|ServerOnly|Isomorphic)Fn|createMiddleware|(server|routeLoader|routeAction)\$)$/;

function isServerCode(node: Node): boolean {
  return node.type === 'Identifier' ? SERVER_ONLY.test(node.name) : directivesOf(node).includes('use server');
}

/** The text of a call must not carry code that a framework keeps on the server into the client. */
export function holdsServerCode({ text }: Module, call: CallNode): boolean {
  return /use server|create[SIM]|\$/.test(text.slice(call.start, call.end)) && nodesIn(call).some(isServerCode);
}

/** Whether a directive has the function compiled to run elsewhere. */
export function isServerFunction({ program }: Module, { body }: FunctionNode): boolean {
  return [body, program].flatMap(directivesOf).some((text) => /^use (server|cache|step|workflow)/.test(text));
}
