/** The three ways in which tokens stand for coins: backed, wrapped and aliased. */
import { Balance, PathMetadata } from './basics.js';
import { flag, type Infer, list, message, optional, text, uint } from './define.js';

const Conversion = message('Conversion', {
  sideA: optional(1, message('ConversionSideAWithDenom', { amount: uint(1), denom: text(2) })),
  sideB: list(2, Balance),
});

export const ConversionWithoutDenom = message('ConversionWithoutDenom', {
  sideA: optional(1, message('ConversionSideA', { amount: uint(1) })),
  sideB: list(2, Balance),
});
export type ConversionWithoutDenom = Infer<typeof ConversionWithoutDenom>;

const DenomUnit = message('DenomUnit', {
  decimals: uint(1),
  symbol: text(2),
  isDefaultDisplay: flag(3),
  metadata: optional(4, PathMetadata),
});

const namedPath = {
  denom: text(1),
  conversion: optional(2, ConversionWithoutDenom),
  symbol: text(3),
  denomUnits: list(4, DenomUnit),
};

const aliasPath = { ...namedPath, metadata: optional(5, PathMetadata) };
export const AliasPathAddObject = message('AliasPathAddObject', aliasPath);
export const AliasPath = message('AliasPath', aliasPath);
export type AliasPath = Infer<typeof AliasPath>;

export const CosmosCoinWrapperPathAddObject = message('CosmosCoinWrapperPathAddObject', {
  ...namedPath,
  allowOverrideWithAnyValidToken: flag(5),
  metadata: optional(6, PathMetadata),
});
export type CosmosCoinWrapperPathAddObject = Infer<typeof CosmosCoinWrapperPathAddObject>;

export const CosmosCoinWrapperPath = message('CosmosCoinWrapperPath', {
  address: text(1),
  denom: text(2),
  conversion: optional(3, ConversionWithoutDenom),
  symbol: text(4),
  denomUnits: list(5, DenomUnit),
  allowOverrideWithAnyValidToken: flag(6),
  metadata: optional(7, PathMetadata),
});
export type CosmosCoinWrapperPath = Infer<typeof CosmosCoinWrapperPath>;

export const CosmosCoinBackedPathAddObject = message('CosmosCoinBackedPathAddObject', {
  conversion: optional(1, Conversion),
});

export const CosmosCoinBackedPath = message('CosmosCoinBackedPath', {
  address: text(1),
  conversion: optional(2, Conversion),
});
export type CosmosCoinBackedPath = Infer<typeof CosmosCoinBackedPath>;
