/**
 * CTC networks: their scores in whatever form a toolkit stored them, and wav2vec2 exports run by
 * ONNX Runtime. Only {@code OnnxNetwork} touches that library, which may be absent.
 */
package org.querent.acoustic.internal.ctc;
