-- | Core F#, from "A Provenly Correct Compilation of Functional Languages into
-- Scripting Languages" (Giannini and Shaqiri 2014), figure 1. The paper's grammar
-- has only +; its examples use the other operators too.
module Syntax where

type Name = String

data Expr
  = Var Name
  | Lit Literal
  | Fun Name Type Expr
  | Binary Op Expr Expr
  | If Expr Expr Expr
  | App Expr Expr
  | Seq Expr Expr
  | Let Access Name Type Expr Expr
  | LetRec [Definition] Expr
  | Assign Name Expr
  deriving (Eq, Show)

-- | One function of a let rec. Its expression is a 'Fun'.
data Definition = Definition Name Type Expr
  deriving (Eq, Show)

data Access = Immutable | Mutable
  deriving (Eq, Show)

data Literal = Number Int | Truth Bool
  deriving (Eq, Show)

data Op = Plus | Minus | Times | Remainder | Less | Equal
  deriving (Eq, Show)

data Type = IntType | BoolType | Arrow Type Type
  deriving (Eq, Show)

-- | No rule applies, which does not happen in a well-typed program.
stuck :: a
stuck = failed

operate :: Op -> Int -> Int -> Literal
operate op m n = case op of
  Plus      -> Number (m + n)
  Minus     -> Number (m - n)
  Times     -> Number (m * n)
  Remainder -> Number (m `rem` n)
  Less      -> Truth (m < n)
  Equal     -> Truth (m == n)

symbol :: Op -> String
symbol op = case op of
  Plus      -> "+"
  Minus     -> "-"
  Times     -> "*"
  Remainder -> "%"
  Less      -> "<"
  Equal     -> "="

showLiteral :: Literal -> String
showLiteral (Number n) = show n
showLiteral (Truth b)  = if b then "true" else "false"

showType :: Type -> String
showType t = case t of
  IntType               -> "int"
  BoolType              -> "bool"
  Arrow a@(Arrow _ _) b -> "(" ++ showType a ++ ") -> " ++ showType b
  Arrow a b             -> showType a ++ " -> " ++ showType b
