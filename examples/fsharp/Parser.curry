-- | Reads core F# in the notation of figure 1, with comments from // to the end
-- of the line.
--
-- > expr ::= step {"," step}
-- > step ::= "let" ["mutable"] name ":" type "=" expr "in" expr
-- >        | "let" "rec" definition {"and" definition} "in" expr
-- >        | "fun" name ":" simpleType "->" expr
-- >        | "if" expr "then" step "else" step
-- >        | name "<-" step
-- >        | operators and application, with the usual precedences
module Parser (parse) where

import Data.Char (isAlpha, isAlphaNum, isDigit, isSpace)

import Syntax

parse :: String -> Either String Expr
parse text = fmap fst (runParser (expr >>= \e -> end >> return e) (tokens text))

tokens :: String -> [String]
tokens text = case text of
  []               -> []
  '/' : '/' : rest -> tokens (dropWhile (/= '\n') rest)
  '-' : '>' : rest -> "->" : tokens rest
  '<' : '-' : rest -> "<-" : tokens rest
  c : rest
    | isSpace c -> tokens rest
    | isDigit c -> word isDigit
    | isAlpha c -> word isAlphaNum
    | otherwise -> [c] : tokens rest
 where word belongs = case span belongs text of (w, rest) -> w : tokens rest

newtype Parser a = Parser ([String] -> Either String (a, [String]))

runParser :: Parser a -> [String] -> Either String (a, [String])
runParser (Parser p) = p

instance Functor Parser where
  fmap f p = p >>= return . f

instance Applicative Parser where
  pure x  = Parser (\input -> Right (x, input))
  p <*> q = p >>= \f -> fmap f q

instance Monad Parser where
  p >>= f = Parser (\input -> runParser p input >>= \(x, rest) -> runParser (f x) rest)

-- | The next token, which is empty at the end.
peek :: Parser String
peek = Parser (\input -> Right (concat (take 1 input), input))

skip :: Parser ()
skip = Parser (\input -> Right ((), drop 1 input))

expected :: String -> Parser a
expected what = Parser (\input -> Left ("expected " ++ what ++ " before " ++ place input))
 where place input = if null input then "the end" else "`" ++ unwords (take 5 input) ++ "`"

accept :: String -> Parser Bool
accept t = peek >>= \next -> if next == t then skip >> return True else return False

token :: String -> Parser ()
token t = accept t >>= \found -> if found then return () else expected ("`" ++ t ++ "`")

end :: Parser ()
end = peek >>= \next -> if null next then return () else expected "an operator"

isName :: String -> Bool
isName t = any isAlpha (take 1 t) && t `notElem` words "let mutable rec and in fun if then else true false"

name :: Parser Name
name = peek >>= \t -> if isName t then skip >> return t else expected "a name"

expr :: Parser Expr
expr = do
  e    <- step
  more <- accept ","
  if more then Seq e <$> expr else return e

step :: Parser Expr
step = peek >>= \t -> case t of
  "let" -> skip >> peek >>= \kind -> case kind of
    "rec"     -> skip >> (LetRec <$> definitions <*> (token "in" >> expr))
    "mutable" -> skip >> binding Mutable
    _         -> binding Immutable
  "fun" -> function
  "if"  -> skip >> (If <$> expr <*> (token "then" >> step) <*> (token "else" >> step))
  _     -> do
    e    <- operators [[Less, Equal], [Plus, Minus], [Times, Remainder]]
    next <- peek
    case (e, next) of
      (Var x, "<-") -> skip >> (Assign x <$> step)
      _             -> return e

binding :: Access -> Parser Expr
binding access =
  Let access <$> name <*> (token ":" >> typeExpr) <*> (token "=" >> expr) <*> (token "in" >> expr)

definitions :: Parser [Definition]
definitions = do
  d    <- Definition <$> name <*> (token ":" >> typeExpr) <*> (token "=" >> function)
  more <- accept "and"
  if more then (d :) <$> definitions else return [d]

function :: Parser Expr
function = token "fun" >> (Fun <$> name <*> (token ":" >> simpleType) <*> (token "->" >> expr))

-- | Left-associative operators, the loosest level first.
operators :: [[Op]] -> Parser Expr
operators []                = atom >>= arguments
operators (level : tighter) = operators tighter >>= more
 where
  more left = peek >>= \t -> case [op | op <- level, symbol op == t] of
    op : _ -> skip >> operators tighter >>= more . Binary op left
    []     -> return left

arguments :: Expr -> Parser Expr
arguments f = peek >>= \t ->
  if isName t || isNumeral t || t `elem` ["(", "true", "false"]
    then atom >>= arguments . App f
    else return f

isNumeral :: String -> Bool
isNumeral t = any isDigit (take 1 t)

atom :: Parser Expr
atom = peek >>= \t -> case t of
  "("     -> skip >> expr >>= \e -> token ")" >> return e
  "true"  -> skip >> return (Lit (Truth True))
  "false" -> skip >> return (Lit (Truth False))
  _ | isNumeral t -> skip >> return (Lit (Number (foldl (\n d -> 10 * n + ord d - ord '0') 0 t)))
    | isName t    -> Var <$> name
    | otherwise   -> expected "an expression"

typeExpr :: Parser Type
typeExpr = do
  t     <- simpleType
  arrow <- accept "->"
  if arrow then Arrow t <$> typeExpr else return t

simpleType :: Parser Type
simpleType = peek >>= \t -> case t of
  "int"  -> skip >> return IntType
  "bool" -> skip >> return BoolType
  "("    -> skip >> typeExpr >>= \inner -> token ")" >> return inner
  _      -> expected "a type"
