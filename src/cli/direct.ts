export { directHttp } from './cluster/direct';
