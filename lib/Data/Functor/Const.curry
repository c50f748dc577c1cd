--- The functor that ignores its argument.
module Data.Functor.Const (Const(..)) where

newtype Const a _ = Const { getConst :: a }
  deriving (Eq, Ord, Read, Show)

instance Functor (Const a) where
  fmap _ (Const x) = Const x
