"""Turns OpenAI's published weights into the form that faster-whisper loads.

CTranslate2's own converter needs PyTorch and transformers, gigabytes that a server has no other use for.
"""

import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from ctranslate2.specs import WhisperSpec  # type: ignore[import-untyped]
from safetensors.numpy import load_file
from tokenizers import Tokenizer

Weights = dict[str, Any]
Spec = Any  # CTranslate2 publishes no types.


def convert(source: Path, target: Path) -> None:
    config = json.loads((source / "config.json").read_text("utf-8"))
    generation = json.loads((source / "generation_config.json").read_text("utf-8"))
    weights = load_file(source / "model.safetensors")
    spec = WhisperSpec(
        config["encoder_layers"],
        config["encoder_attention_heads"],
        config["decoder_layers"],
        config["decoder_attention_heads"],
    )
    _stack(spec.encoder, weights, "model.encoder")
    _affine(spec.encoder.conv1, weights, "model.encoder.conv1")
    _affine(spec.encoder.conv2, weights, "model.encoder.conv2")
    _stack(spec.decoder, weights, "model.decoder")
    spec.decoder.embeddings.weight = weights["model.decoder.embed_tokens.weight"]
    spec.decoder.projection.weight = weights["model.decoder.embed_tokens.weight"]

    tokenizer = Tokenizer.from_file(str(source / "tokenizer.json"))
    spec.register_vocabulary([tokenizer.id_to_token(id) for id in range(config["vocab_size"])])
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.alignment_heads = generation["alignment_heads"]
    spec.config.lang_ids = sorted(generation["lang_to_id"].values())
    spec.validate()
    spec.optimize(quantization="int8")
    spec.save(str(target))
    shutil.copyfile(source / "tokenizer.json", target / "tokenizer.json")


def _stack(spec: Spec, weights: Weights, name: str) -> None:
    spec.position_encodings.encodings = weights[f"{name}.embed_positions.weight"]
    _norm(spec.layer_norm, weights, f"{name}.layer_norm")
    for number, layer in enumerate(spec.layer):
        within = f"{name}.layers.{number}"
        _attention(layer.self_attention, weights, f"{within}.self_attn", fused=("qkv",))
        if hasattr(layer, "attention"):
            _attention(layer.attention, weights, f"{within}.encoder_attn", fused=("q", "kv"))
        _affine(layer.ffn.linear_0, weights, f"{within}.fc1")
        _affine(layer.ffn.linear_1, weights, f"{within}.fc2")
        _norm(layer.ffn.layer_norm, weights, f"{within}.final_layer_norm")


def _attention(spec: Spec, weights: Weights, name: str, fused: tuple[str, ...]) -> None:
    no_bias = np.zeros_like(weights[f"{name}.q_proj.bias"])  # The keys have none.
    for linear, parts in zip(spec.linear[:-1], fused, strict=True):
        linear.weight = np.concatenate([weights[f"{name}.{part}_proj.weight"] for part in parts])
        linear.bias = np.concatenate([weights.get(f"{name}.{part}_proj.bias", no_bias) for part in parts])
    _affine(spec.linear[-1], weights, f"{name}.out_proj")
    _norm(spec.layer_norm, weights, f"{name}_layer_norm")


def _affine(spec: Spec, weights: Weights, name: str) -> None:
    spec.weight, spec.bias = weights[f"{name}.weight"], weights[f"{name}.bias"]


def _norm(spec: Spec, weights: Weights, name: str) -> None:
    spec.gamma, spec.beta = weights[f"{name}.weight"], weights[f"{name}.bias"]
