--- The composition of two functors.
module Data.Functor.Compose (Compose(..)) where

newtype Compose f g a = Compose { getCompose :: f (g a) }

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap h (Compose m) = Compose (fmap (fmap h) m)

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure x                  = Compose (pure (pure x))
  Compose m <*> Compose n = Compose (liftA2 (<*>) m n)
