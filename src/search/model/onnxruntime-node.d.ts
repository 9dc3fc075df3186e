// This version ships no types. It is pinned, since later ones download from outside npm when installed.
declare module 'onnxruntime-node' {
  import * as ort from 'onnxruntime-common'
  export default ort
}
