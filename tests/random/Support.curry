data Nat = Z | S Nat
  deriving Eq

data List = Nil | Cons Nat List

data Pair = Pair Bool Int

data Out = B Bool | N Nat | I Int | L List | P Pair

add :: Nat -> Nat -> Nat
add Z     y = y
add (S x) y = S (add x y)

leq :: Nat -> Nat -> Bool
leq Z     _     = True
leq (S _) Z     = False
leq (S x) (S y) = leq x y

count :: Nat -> Int
count Z     = 0
count (S x) = 1 + count x

append :: List -> List -> List
append Nil         ys = ys
append (Cons x xs) ys = Cons x (append xs ys)

each :: (Nat -> Nat) -> List -> List
each _ Nil         = Nil
each f (Cons x xs) = Cons (f x) (each f xs)

prefix :: Nat -> List -> List
prefix Z     _           = Nil
prefix (S _) Nil         = Nil
prefix (S n) (Cons x xs) = Cons x (prefix n xs)

fold :: (Nat -> a -> a) -> a -> List -> a
fold _ z Nil         = z
fold f z (Cons x xs) = f x (fold f z xs)

member :: List -> Nat
member (Cons x _)  = x
member (Cons _ xs) = member xs

twice :: (a -> a) -> a -> a
twice f x = f (f x)

double :: Nat -> List
double x = Cons x (Cons x Nil)

somewhere :: Nat -> List
somewhere x = Cons x unknown ? Cons Z (somewhere x) ? double x

holding :: Nat -> List
holding x = Cons x unknown ? Cons unknown (holding x)

work :: Int -> Int
work n = truncate (fromInt n :: Float)

toList :: List -> [Nat]
toList = fold (:) []

fromList :: [Nat] -> List
fromList = foldr Cons Nil

-- A small language, for marks that apply its interpreter to a known term.
data Term = Zero | Var Nat | Plus Term Term | Costly Term | Pick Term Term
          | Let Term Term | IfZero Term Term Term | Loop Term Term

eval :: Term -> [Int] -> Int
eval Zero           _   = 0
eval (Var n)        env = env !! count n
eval (Plus a b)     env = eval a env + eval b env
eval (Costly a)     env = work (eval a env)
eval (Pick a b)     env = eval a env ? eval b env
eval (Let a b)      env = eval b (eval a env : env)
eval (IfZero a b c) env = if eval a env == 0 then eval b env else eval c env
eval (Loop a b)     env = go (eval a env) 1
 where go n acc = if n <= 0 then acc else go (n - 1) (eval b (acc : env))
