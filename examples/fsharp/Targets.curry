-- | Writes the intermediate language as JavaScript and as Python. Each script
-- prints the value of a translated program.
--
-- Python has no statements inside expressions, so each intermediate value gets a
-- variable, in the order of evaluation. JavaScript is written in the same way. A
-- variable that code may assign is a list of one element, which is passed to it.
module Targets (Target, javaScript, python, script) where

import Data.List (intercalate)

import IL
import Supply
import Syntax (Literal (..), Name, Op (..), showLiteral, symbol)

-- | The syntax of a language. A statement is a list of lines.
data Target = Target
  { literal     :: Literal -> String
  , operator    :: Op -> String -> String -> String
  , define      :: Name -> String -> String
  , statement   :: String -> String
  , function    :: Name -> [Name] -> [String] -> [String]
  , conditional :: String -> [String] -> [String] -> [String]
  , output      :: String -> String
  }

javaScript :: Target
javaScript = Target
  { literal     = \l -> case l of
      Number n -> show n ++ "n"
      _        -> showLiteral l
  , operator    = \op a b -> unwords [a, if op == Equal then "===" else symbol op, b]
  , define      = \x e -> "var " ++ x ++ " = " ++ e ++ ";"
  , statement   = (++ ";")
  , function    = \f params body -> ["function " ++ call f params ++ " {"] ++ indent body ++ ["}"]
  , conditional = \c a b -> ["if (" ++ c ++ ") {"] ++ indent a ++ ["} else {"] ++ indent b ++ ["}"]
  , output      = \e -> "console.log(String(" ++ e ++ "));"
  }

python :: Target
python = Target
  { literal     = \l -> case l of
      Number n -> show n
      Truth b  -> show b
  , operator    = \op a b -> case op of
      Equal     -> a ++ " == " ++ b
      -- Python's remainder has the sign of the divisor, and F#'s that of the dividend.
      Remainder -> concat ["abs(", a, ") % abs(", b, ") * (-1 if ", a, " < 0 else 1)"]
      _         -> unwords [a, symbol op, b]
  , define      = \x e -> x ++ " = " ++ e
  , statement   = id
  , function    = \f params body -> ("def " ++ call f params ++ ":") : indent body
  , conditional = \c a b -> ["if " ++ c ++ ":"] ++ indent a ++ ["else:"] ++ indent b
  , output      = \e -> "print(str(" ++ e ++ ").lower())"
  }

call :: String -> [String] -> String
call f args = f ++ "(" ++ intercalate ", " args ++ ")"

indent :: [String] -> [String]
indent = map ("    " ++)

-- | It needs a program from "Translate", in which no two variables have one name.
script :: Target -> Block -> String
script target program = unlines (snd (runSupply (block program >>= emit . output target)))
 where
  cells = shared program

  -- Each of these emits statements, and returns an atom for the value.
  block statements = foldl (\_ v -> v) "" <$> mapM execute statements

  execute (Do e)       = expr e
  execute (Def x e)    = expr e >>= \v -> emit (define target x (if x `elem` cells then "[" ++ v ++ "]" else v)) >> return v
  execute (Assign x e) = expr e >>= \v -> emit (statement target (x ++ "[0] = " ++ v)) >> return v

  expr e = case e of
    Var x           -> if x `elem` cells then named (x ++ "[0]") else return x
    Lit l           -> return (literal target l)
    Binary op a b   -> (operator target op <$> expr a <*> expr b) >>= named
    App f a         -> (call <$> expr f <*> mapM expr [a]) >>= named
    Exc c ys args   -> (call <$> expr c <*> fmap (ys ++) (mapM expr args)) >>= named
    Fun x body      -> procedure [x] body
    Code body ys xs -> procedure (ys ++ xs) body
    If c a b        -> do
      test   <- expr c
      result <- fresh "_if"
      let branch body = linesOf (block body >>= emit . define target result)
      (conditional target test <$> branch a <*> branch b) >>= mapM_ emit
      return result

  procedure params body = do
    f <- fresh "_fun"
    linesOf (block body >>= emit . statement target . ("return " ++)) >>= mapM_ emit . function target f params
    return f

  named value = fresh "" >>= \t -> emit (define target t value) >> return t

  linesOf m = snd <$> collect m
