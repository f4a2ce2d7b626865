/** `p4pim/p4runtime`: a P4Runtime client that knows nothing about PIM. */
export { entityKey, entityValue } from './canonical';
export { type ClientEvents, type ClientOptions, type ClientState, P4RuntimeClient } from './client';
export type * from './entities';
export { LinkWatcher, type LinkWatcherEvents, type LinkWatcherOptions } from './gnmi/link-watcher';
export type { GrpcOptions } from './grpc/channel';
export { type GrpcServer, serveGrpc, type ServeOptions } from './grpc/server';
export type { ClientTls, Pem, ServerTls } from './grpc/tls';
export { grpcTransport } from './grpc/transport';
export { type LocalOptions, localTransport } from './local-transport';
export { P4Info } from './p4info';
export type { PipelineConfig, RunningProgram } from './pipeline-config';
export type { Cells, TableQuery } from './reader';
export { Code, codeName, type Outcome } from './status';
export { RpcError, type Service, type StreamEnd, type Transport } from './transport';
