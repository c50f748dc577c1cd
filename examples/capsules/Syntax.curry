-- | The language of "Capsules and Closures" (Jeannin), section 2.1: a
-- call-by-value lambda calculus in which every variable can be assigned.
module Syntax where

infixl 9 #
infixl 7 *.
infixl 6 +., -.
infix  4 ==., <.
infix  3 <~
infixr 2 `Seq`

-- | A program has 'Named' variables only, so a 'Fresh' one is never captured.
data Name = Named String | Fresh Int
  deriving (Eq, Show)

data Expr
  = Var Name
  | Con Constant
  | Lam Name Expr
  | App Expr Expr
  | Assign Name Expr
  | Seq Expr Expr
  | If Expr Expr Expr
  | While Expr Expr
  deriving (Eq, Show)

data Constant
  = Unit
  | Number Int
  | Truth Bool
  | Operator Op
  | Section Op Int -- ^ an operator that has its left operand
  deriving (Eq, Show)

data Op = Plus | Minus | Times | Equal | Less
  deriving (Eq, Show)

-- | Applies a constant of function type: the paper's f(c).
delta :: Constant -> Constant -> Constant
delta f c = case (f, c) of
  (Operator op,     Number m) -> Section op m
  (Section Plus m,  Number n) -> Number (m + n)
  (Section Minus m, Number n) -> Number (m - n)
  (Section Times m, Number n) -> Number (m * n)
  (Section Equal m, Number n) -> Truth (m == n)
  (Section Less m,  Number n) -> Truth (m < n)
  _                           -> stuck

-- | No rule applies, which does not happen in a well-typed program.
stuck :: a
stuck = failed

-- | Replaces each free variable by its image.
rename :: (Name -> Name) -> Expr -> Expr
rename h expr = case expr of
  Var x      -> Var (h x)
  Con _      -> expr
  Lam x e    -> Lam x (rename (\y -> if y == x then y else h y) e)
  App d e    -> App (rename h d) (rename h e)
  Assign x e -> Assign (h x) (rename h e)
  Seq d e    -> Seq (rename h d) (rename h e)
  If b d e   -> If (rename h b) (rename h d) (rename h e)
  While b e  -> While (rename h b) (rename h e)

-- * Finite functions

-- | The image of a key in the domain.
at :: Eq k => [(k, v)] -> k -> v
at []              _   = stuck
at ((k, v) : rest) key = if k == key then v else at rest key

-- | Changes the image of a key in the domain.
update :: Eq k => k -> v -> [(k, v)] -> [(k, v)]
update _   _   []              = stuck
update key new ((k, v) : rest) =
  if k == key then (k, new) : rest else (k, v) : update key new rest

-- * Notation

var :: String -> Expr
var = Var . Named

int :: Int -> Expr
int = Con . Number

lam :: String -> Expr -> Expr
lam = Lam . Named

(#) :: Expr -> Expr -> Expr
(#) = App

(<~) :: String -> Expr -> Expr
x <~ e = Assign (Named x) e

(+.), (-.), (*.), (==.), (<.) :: Expr -> Expr -> Expr
d +.  e = Con (Operator Plus) # d # e
d -.  e = Con (Operator Minus) # d # e
d *.  e = Con (Operator Times) # d # e
d ==. e = Con (Operator Equal) # d # e
d <.  e = Con (Operator Less) # d # e

letIn :: String -> Expr -> Expr -> Expr
letIn x d e = lam x e # d

-- | Landin's knot: the variable is bound first, and assigned afterwards.
letRec :: String -> Expr -> Expr -> Expr
letRec x d e = letIn x (Con Unit) (x <~ d `Seq` e)
