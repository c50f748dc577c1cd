-- | A part of the language of Go's text/template: fields, `if`, `range`, `else`,
-- and pipelines with `html` and `len`.
module Template where

import Data.List (isPrefixOf)

data Value = Text String | Number Int | Flag Bool | List [Value] | Object [(String, Value)]

data Node
  = Literal String
  | Print Pipeline
  | If Pipeline [Node] [Node]
  | Range Pipeline [Node] [Node]

-- | A field, which is "" for the dot itself, and the functions that its value goes through.
data Pipeline = Pipeline String [String]

render :: [Node] -> Value -> String
render nodes dot = concatMap node nodes
 where
  node (Literal s)         = s
  node (Print p)           = display (evaluate p dot)
  node (If p yes no)       = render (if truth (evaluate p dot) then yes else no) dot
  node (Range p each none) = case evaluate p dot of
    List []     -> render none dot
    List values -> concatMap (render each) values
    _           -> error "range needs a list"

evaluate :: Pipeline -> Value -> Value
evaluate (Pipeline name functions) dot = foldl (flip call) (select name dot) functions

select :: String -> Value -> Value
select name value
  | null name = value
  | otherwise = case value of
      Object fields -> maybe (error ("no field " ++ name)) id (lookup name fields)
      _             -> error ("no field " ++ name)

call :: String -> Value -> Value
call function value = case (function, value) of
  ("html", _)          -> Text (concatMap escape (display value))
  ("len", List values) -> Number (length values)
  _                    -> error ("cannot call " ++ function)

escape :: Char -> String
escape c = case c of
  '<'    -> "&lt;"
  '>'    -> "&gt;"
  '&'    -> "&amp;"
  '"'    -> "&#34;"
  '\''   -> "&#39;"
  '\NUL' -> "\xFFFD"
  _      -> [c]

display :: Value -> String
display value = case value of
  Text s   -> s
  Number n -> show n
  Flag b   -> if b then "true" else "false"
  _        -> error "only a text, a number or a flag can be printed"

truth :: Value -> Bool
truth (Text s)      = not (null s)
truth (Number n)    = n /= 0
truth (Flag b)      = b
truth (List values) = not (null values)
truth (Object _)    = True

-- Parsing

data Token = Plain String | Action [String]

parse :: String -> [Node]
parse source = case block (tokens source) of
  (nodes, []) -> nodes
  _           -> error "an else or an end has no start"

tokens :: String -> [Token]
tokens source = case cut "{{" source of
  (text, Nothing)   -> [Plain text]
  (text, Just rest) -> case cut "}}" rest of
    (action, Just more) -> Plain text : Action (words action) : tokens more
    _                   -> error "an action is not closed"

cut :: String -> String -> (String, Maybe String)
cut _ [] = ([], Nothing)
cut mark s@(c : rest)
  | mark `isPrefixOf` s = ([], Just (drop (length mark) s))
  | otherwise           = let (before, after) = cut mark rest in (c : before, after)

-- | The nodes up to an else or an end, and the tokens from there.
block :: [Token] -> ([Node], [Token])
block ts = case ts of
  []                           -> ([], [])
  Plain text : rest            -> Literal text `before` rest
  Action ["else"] : _          -> ([], ts)
  Action ["end"] : _           -> ([], ts)
  Action ("if" : ws) : rest    -> branching (If (pipeline ws)) rest
  Action ("range" : ws) : rest -> branching (Range (pipeline ws)) rest
  Action ws : rest             -> Print (pipeline ws) `before` rest
 where
  before node rest = let (nodes, left) = block rest in (node : nodes, left)
  branching make rest = case block rest of
    (yes, Action ["end"] : more)  -> make yes [] `before` more
    (yes, Action ["else"] : more) -> case block more of
      (no, Action ["end"] : left) -> make yes no `before` left
      _                           -> error "an else has no end"
    _                             -> error "an if or a range has no end"

pipeline :: [String] -> Pipeline
pipeline ws = case ws of
  ('.' : name) : rest -> Pipeline name (filter (/= "|") rest)
  _                   -> error ("bad action: " ++ unwords ws)

-- The types of letter.go

data Letter = Letter { name :: String, number :: Int, member :: Bool, lines' :: [Line], total :: Int, remarks :: [String] }

data Line = Line { title :: String, count, cents :: Int, late :: Bool }

-- | The letter that confirms an order.
confirm :: [Node] -> Letter -> String
confirm template letter = render template $ Object
  [ ("Name", Text (name letter)), ("Number", Number (number letter)), ("Member", Flag (member letter))
  , ("Lines", List (map line (lines' letter))), ("Total", Number (total letter)), ("Remarks", List (map Text (remarks letter))) ]
 where
  line l = Object [("Title", Text (title l)), ("Count", Number (count l)), ("Cents", Number (cents l)), ("Late", Flag (late l))]
