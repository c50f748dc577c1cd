--- Wrappers that choose a monoid for a type.
module Data.Monoid
  ( All(..), Any(..), Sum(..), Product(..), First(..), Last(..)
  ) where

--- Booleans under `&&`.
newtype All = All { getAll :: Bool }
  deriving (Eq, Ord, Show, Read)

instance Monoid All where
  mempty                  = All True
  mappend (All x) (All y) = All (x && y)

--- Booleans under `||`.
newtype Any = Any { getAny :: Bool }
  deriving (Eq, Ord, Show, Read)

instance Monoid Any where
  mempty                  = Any False
  mappend (Any x) (Any y) = Any (x || y)

--- Numbers under `+`.
newtype Sum a = Sum { getSum :: a }
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Sum a) where
  mempty = Sum 0
  mappend (Sum x) (Sum y) = Sum (x + y)

instance Functor Sum where
  fmap f (Sum x) = Sum (f x)

instance Applicative Sum where
  pure x = Sum x
  Sum f <*> Sum x = Sum (f x)

instance Monad Sum where
  Sum x >>= f = f x

--- Numbers under `*`.
newtype Product a = Product { getProduct :: a }
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Product a) where
  mempty = Product 1
  mappend (Product x) (Product y) = Product (x * y)

instance Functor Product where
  fmap f (Product x) = Product (f x)

instance Applicative Product where
  pure x = Product x
  Product f <*> Product x = Product (f x)

instance Monad Product where
  Product x >>= f = f x

--- The leftmost value that is there.
newtype First a = First { getFirst :: Maybe a }
  deriving (Eq, Ord, Show, Read)

instance Monoid (First a) where
  mempty = First Nothing
  mappend (First x) (First y) = First (x <|> y)

instance Functor First where
  fmap f (First m) = First (fmap f m)

instance Applicative First where
  pure x = First (Just x)
  First m <*> First n = First (m <*> n)

instance Monad First where
  First m >>= f = First (m >>= \x -> getFirst (f x))

--- The rightmost value that is there.
newtype Last a = Last { getLast :: Maybe a }
  deriving (Eq, Ord, Show, Read)

instance Monoid (Last a) where
  mempty = Last Nothing
  mappend (Last x) (Last y) = Last (y <|> x)

instance Functor Last where
  fmap f (Last m) = Last (fmap f m)

instance Applicative Last where
  pure x = Last (Just x)
  Last m <*> Last n = Last (m <*> n)

instance Monad Last where
  Last m >>= f = Last (m >>= \x -> getLast (f x))
