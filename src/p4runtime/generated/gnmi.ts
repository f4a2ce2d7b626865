// Generated from proto/ by `npm run proto`. Do not edit.
import * as pb from '../protobuf';

export const Encoding = { JSON: 0, PROTO: 2 } as const;

export interface Path {
  elem: PathElement[];
}
function writePath(m: pb.Init<Path>, w: pb.Writer): void {
  if (m.elem) for (const v of m.elem) { w.beginSubMessage(3); writePathElement(v, w); w.endSubMessage(3); }
}
function readPath(m: Path, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 3: { const v = newPathElement(); r.readMessage(v, readPathElement); m.elem.push(v); } break;
      default: r.skipField();
    }
  }
}
const newPath = (): Path => ({ elem: [] });
export const Path = pb.codec('gnmi.Path', newPath, writePath, readPath);

export interface PathElement {
  name: string;
  key: PathElementKeyPair[];
}
function writePathElement(m: pb.Init<PathElement>, w: pb.Writer): void {
  if (m.name) w.writeString(1, m.name);
  if (m.key) for (const v of m.key) { w.beginSubMessage(2); writePathElementKeyPair(v, w); w.endSubMessage(2); }
}
function readPathElement(m: PathElement, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.name = r.readString(); break;
      case 2: { const v = newPathElementKeyPair(); r.readMessage(v, readPathElementKeyPair); m.key.push(v); } break;
      default: r.skipField();
    }
  }
}
const newPathElement = (): PathElement => ({ name: '', key: [] });
export const PathElement = pb.codec('gnmi.Path.Element', newPathElement, writePathElement, readPathElement);

export interface PathElementKeyPair {
  key: string;
  value: string;
}
function writePathElementKeyPair(m: pb.Init<PathElementKeyPair>, w: pb.Writer): void {
  if (m.key) w.writeString(1, m.key);
  if (m.value) w.writeString(2, m.value);
}
function readPathElementKeyPair(m: PathElementKeyPair, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.key = r.readString(); break;
      case 2: m.value = r.readString(); break;
      default: r.skipField();
    }
  }
}
const newPathElementKeyPair = (): PathElementKeyPair => ({ key: '', value: '' });
export const PathElementKeyPair = pb.codec('gnmi.Path.Element.KeyPair', newPathElementKeyPair, writePathElementKeyPair, readPathElementKeyPair);

export interface TypedValue {
  stringVal?: string;
  intVal?: number;
  uintVal?: bigint;
}
function writeTypedValue(m: pb.Init<TypedValue>, w: pb.Writer): void {
  if (m.stringVal !== undefined) w.writeString(1, m.stringVal);
  if (m.intVal !== undefined) w.writeInt64(2, m.intVal);
  if (m.uintVal !== undefined) pb.writeUint64(w, 3, m.uintVal);
}
function readTypedValue(m: TypedValue, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.intVal = m.uintVal = undefined; m.stringVal = r.readString(); break;
      case 2: m.stringVal = m.uintVal = undefined; m.intVal = r.readInt64(); break;
      case 3: m.stringVal = m.intVal = undefined; m.uintVal = pb.readUint64(r); break;
      default: r.skipField();
    }
  }
}
const newTypedValue = (): TypedValue => ({ stringVal: undefined, intVal: undefined, uintVal: undefined });
export const TypedValue = pb.codec('gnmi.TypedValue', newTypedValue, writeTypedValue, readTypedValue);

export interface Notification {
  prefix?: Path;
  update: NotificationUpdate[];
  delete: Path[];
}
function writeNotification(m: pb.Init<Notification>, w: pb.Writer): void {
  if (m.prefix) { w.beginSubMessage(2); writePath(m.prefix, w); w.endSubMessage(2); }
  if (m.update) for (const v of m.update) { w.beginSubMessage(4); writeNotificationUpdate(v, w); w.endSubMessage(4); }
  if (m.delete) for (const v of m.delete) { w.beginSubMessage(5); writePath(v, w); w.endSubMessage(5); }
}
function readNotification(m: Notification, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 2: r.readMessage((m.prefix ??= newPath()), readPath); break;
      case 4: { const v = newNotificationUpdate(); r.readMessage(v, readNotificationUpdate); m.update.push(v); } break;
      case 5: { const v = newPath(); r.readMessage(v, readPath); m.delete.push(v); } break;
      default: r.skipField();
    }
  }
}
const newNotification = (): Notification => ({ prefix: undefined, update: [], delete: [] });
export const Notification = pb.codec('gnmi.Notification', newNotification, writeNotification, readNotification);

export interface NotificationUpdate {
  path?: Path;
  val?: TypedValue;
}
function writeNotificationUpdate(m: pb.Init<NotificationUpdate>, w: pb.Writer): void {
  if (m.path) { w.beginSubMessage(1); writePath(m.path, w); w.endSubMessage(1); }
  if (m.val) { w.beginSubMessage(3); writeTypedValue(m.val, w); w.endSubMessage(3); }
}
function readNotificationUpdate(m: NotificationUpdate, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.path ??= newPath()), readPath); break;
      case 3: r.readMessage((m.val ??= newTypedValue()), readTypedValue); break;
      default: r.skipField();
    }
  }
}
const newNotificationUpdate = (): NotificationUpdate => ({ path: undefined, val: undefined });
export const NotificationUpdate = pb.codec('gnmi.Notification.Update', newNotificationUpdate, writeNotificationUpdate, readNotificationUpdate);

export interface GetRequest {
  path: Path[];
  encoding: number;
}
function writeGetRequest(m: pb.Init<GetRequest>, w: pb.Writer): void {
  if (m.path) for (const v of m.path) { w.beginSubMessage(2); writePath(v, w); w.endSubMessage(2); }
  if (m.encoding) w.writeEnum(5, m.encoding);
}
function readGetRequest(m: GetRequest, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 2: { const v = newPath(); r.readMessage(v, readPath); m.path.push(v); } break;
      case 5: m.encoding = r.readEnum(); break;
      default: r.skipField();
    }
  }
}
const newGetRequest = (): GetRequest => ({ path: [], encoding: 0 });
export const GetRequest = pb.codec('gnmi.GetRequest', newGetRequest, writeGetRequest, readGetRequest);

export interface GetResponse {
  notification: Notification[];
}
function writeGetResponse(m: pb.Init<GetResponse>, w: pb.Writer): void {
  if (m.notification) for (const v of m.notification) { w.beginSubMessage(1); writeNotification(v, w); w.endSubMessage(1); }
}
function readGetResponse(m: GetResponse, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: { const v = newNotification(); r.readMessage(v, readNotification); m.notification.push(v); } break;
      default: r.skipField();
    }
  }
}
const newGetResponse = (): GetResponse => ({ notification: [] });
export const GetResponse = pb.codec('gnmi.GetResponse', newGetResponse, writeGetResponse, readGetResponse);

export interface Subscription {
  path?: Path;
  mode: number;
}
function writeSubscription(m: pb.Init<Subscription>, w: pb.Writer): void {
  if (m.path) { w.beginSubMessage(1); writePath(m.path, w); w.endSubMessage(1); }
  if (m.mode) w.writeEnum(2, m.mode);
}
function readSubscription(m: Subscription, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.path ??= newPath()), readPath); break;
      case 2: m.mode = r.readEnum(); break;
      default: r.skipField();
    }
  }
}
const newSubscription = (): Subscription => ({ path: undefined, mode: 0 });
export const Subscription = pb.codec('gnmi.Subscription', newSubscription, writeSubscription, readSubscription);

export const SubscriptionMode = { TARGET_DEFINED: 0, ON_CHANGE: 1 } as const;

export interface SubscriptionList {
  subscription: Subscription[];
  encoding: number;
}
function writeSubscriptionList(m: pb.Init<SubscriptionList>, w: pb.Writer): void {
  if (m.subscription) for (const v of m.subscription) { w.beginSubMessage(2); writeSubscription(v, w); w.endSubMessage(2); }
  if (m.encoding) w.writeEnum(8, m.encoding);
}
function readSubscriptionList(m: SubscriptionList, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 2: { const v = newSubscription(); r.readMessage(v, readSubscription); m.subscription.push(v); } break;
      case 8: m.encoding = r.readEnum(); break;
      default: r.skipField();
    }
  }
}
const newSubscriptionList = (): SubscriptionList => ({ subscription: [], encoding: 0 });
export const SubscriptionList = pb.codec('gnmi.SubscriptionList', newSubscriptionList, writeSubscriptionList, readSubscriptionList);

export interface SubscribeRequest {
  subscribe?: SubscriptionList;
}
function writeSubscribeRequest(m: pb.Init<SubscribeRequest>, w: pb.Writer): void {
  if (m.subscribe) { w.beginSubMessage(1); writeSubscriptionList(m.subscribe, w); w.endSubMessage(1); }
}
function readSubscribeRequest(m: SubscribeRequest, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: r.readMessage((m.subscribe ??= newSubscriptionList()), readSubscriptionList); break;
      default: r.skipField();
    }
  }
}
const newSubscribeRequest = (): SubscribeRequest => ({ subscribe: undefined });
export const SubscribeRequest = pb.codec('gnmi.SubscribeRequest', newSubscribeRequest, writeSubscribeRequest, readSubscribeRequest);

export interface SubscribeResponse {
  update?: Notification;
  syncResponse?: boolean;
  error?: SubscribeResponseError;
}
function writeSubscribeResponse(m: pb.Init<SubscribeResponse>, w: pb.Writer): void {
  if (m.update !== undefined) { w.beginSubMessage(1); writeNotification(m.update, w); w.endSubMessage(1); }
  if (m.syncResponse !== undefined) w.writeBool(3, m.syncResponse);
  if (m.error !== undefined) { w.beginSubMessage(4); writeSubscribeResponseError(m.error, w); w.endSubMessage(4); }
}
function readSubscribeResponse(m: SubscribeResponse, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.syncResponse = m.error = undefined; r.readMessage((m.update ??= newNotification()), readNotification); break;
      case 3: m.update = m.error = undefined; m.syncResponse = r.readBool(); break;
      case 4: m.update = m.syncResponse = undefined; r.readMessage((m.error ??= newSubscribeResponseError()), readSubscribeResponseError); break;
      default: r.skipField();
    }
  }
}
const newSubscribeResponse = (): SubscribeResponse => ({ update: undefined, syncResponse: undefined, error: undefined });
export const SubscribeResponse = pb.codec('gnmi.SubscribeResponse', newSubscribeResponse, writeSubscribeResponse, readSubscribeResponse);

export interface SubscribeResponseError {
  code: number;
  message: string;
}
function writeSubscribeResponseError(m: pb.Init<SubscribeResponseError>, w: pb.Writer): void {
  if (m.code) w.writeUint32(1, m.code);
  if (m.message) w.writeString(2, m.message);
}
function readSubscribeResponseError(m: SubscribeResponseError, r: pb.Reader): void {
  while (r.nextField()) {
    switch (r.getFieldNumber()) {
      case 1: m.code = r.readUint32(); break;
      case 2: m.message = r.readString(); break;
      default: r.skipField();
    }
  }
}
const newSubscribeResponseError = (): SubscribeResponseError => ({ code: 0, message: '' });
export const SubscribeResponseError = pb.codec('gnmi.SubscribeResponse.Error', newSubscribeResponseError, writeSubscribeResponseError, readSubscribeResponseError);
