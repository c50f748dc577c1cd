--- Operations whose results depend on the order of evaluation, or that look at
--- a term without regard to its type. The specializer leaves them to run time.
module System.IO.Unsafe
  ( unsafePerformIO, trace, spawnConstraint, isVar, identicalVar, isGround
  , compareAnyTerm, showAnyTerm, showAnyExpression
  , readsAnyUnqualifiedTerm, readAnyUnqualifiedTerm
  ) where

import System.IO (hPutStr, stderr)

--- Runs an action when its result is demanded. Backtracking does not undo it.
unsafePerformIO :: IO a -> a
unsafePerformIO external

--- Writes a line to standard error when the second argument is demanded.
trace :: String -> a -> a
trace text x = (\line -> unsafePerformIO (hPutStr stderr line) `seq` x) $## text ++ "\n"

--- The second argument, while the constraint is solved concurrently.
spawnConstraint :: Bool -> a -> a
spawnConstraint external

--- Whether the head normal form is an unbound variable.
isVar :: Data a => a -> Bool
isVar x = prim_isVar $! x

--- Whether the head normal forms are one and the same unbound variable.
identicalVar :: Data a => a -> a -> Bool
identicalVar x y = (prim_identicalVar $! x) $! y

--- Whether the normal form holds no unbound variable.
isGround :: Data a => a -> Bool
isGround x = prim_isGround $!! x

--- Compares normal forms as a derived instance would. An unbound variable comes
--- before every other term.
compareAnyTerm :: a -> a -> Ordering
compareAnyTerm x y = (prim_compareAnyTerm $!! x) $!! y

--- The normal form as a derived instance would show it, with `_a`, `_b`, … for
--- unbound variables.
showAnyTerm :: _ -> String
showAnyTerm x = prim_showAnyTerm $!! x

--- Like `showAnyTerm`, but it evaluates nothing, and writes `_` for what is not yet evaluated.
showAnyExpression :: _ -> String
showAnyExpression external

--- Reads a ground term in prefix notation, whose constructors come from the
--- given modules or the Prelude. Nothing checks that it has the expected type.
readsAnyUnqualifiedTerm :: [String] -> String -> [(_, String)]
readsAnyUnqualifiedTerm modules text =
  [(coerce x, rest) | (x, rest) <- term (modules ++ ["Prelude"]) text]

--- Reads a whole text as such a term; an error if it is none.
readAnyUnqualifiedTerm :: [String] -> String -> _
readAnyUnqualifiedTerm modules text =
  case [x | (x, rest) <- readsAnyUnqualifiedTerm modules text, all isSpace rest] of
    [x] -> x
    _   -> error "readAnyUnqualifiedTerm: no parse"

-- A value of any type.
external data Term

term :: [String] -> ReadS Term
term modules text = case lex text of
  [("-", _)]                          -> numeral text
  [(name@(c : _), s)] | isAlpha c     -> let (args, rest) = atoms modules s
                                         in [(x, rest) | x <- construct modules name args]
  _                                   -> atom modules text

atoms :: [String] -> String -> ([Term], String)
atoms modules text = case atom modules text of
  (x, s) : _ -> let (xs, rest) = atoms modules s in (x : xs, rest)
  []         -> ([], text)

atom :: [String] -> ReadS Term
atom modules text = case lex text of
  [("[", s)]      -> [(coerce xs, rest) | (xs, rest) <- items modules "]" s]
  [("(", s)]      -> [(x, rest) | (xs, rest) <- items modules ")" s, x <- tuple xs]
  [('\'' : _, _)] -> [(coerce (c :: Char), rest) | (c, rest) <- reads text]
  [('"' : _, _)]  -> [(coerce (s :: String), rest) | (s, rest) <- reads text]
  [(name@(c : _), rest)]
    | isDigit c   -> numeral text
    | isAlpha c   -> [(x, rest) | x <- construct modules name []]
  _               -> []
 where
  tuple xs = case xs of
    [x] -> [x]
    _   -> construct modules ('(' : map (const ',') (drop 1 xs) ++ ")") xs

-- Terms with commas between them, up to a closing bracket.
items :: [String] -> String -> ReadS [Term]
items modules close text = [([], rest) | (t, rest) <- lex text, t == close] ++ more text
 where
  more s = [found | (x, s1) <- term modules s, (t, s2) <- lex s1, found <- after x t s2]
  after x t s | t == ","   = [(x : xs, rest) | (xs, rest) <- more s]
              | t == close = [([x], s)]
              | otherwise  = []

numeral :: ReadS Term
numeral text = take 1 ([(coerce (n :: Int), rest) | (n, rest) <- reads text] ++
                       [(coerce (x :: Float), rest) | (x, rest) <- reads text])

construct :: [String] -> String -> [Term] -> [Term]
construct modules name args =
  take 1 [x | m <- modules, x <- (prim_construct $## m ++ '.' : name) $## args]

coerce :: a -> b
coerce external

-- The constructor of that qualified name with these fields, if the program has one.
prim_construct :: String -> [Term] -> [Term]
prim_construct external

prim_isVar, prim_isGround :: a -> Bool
prim_isVar, prim_isGround external

prim_identicalVar :: a -> a -> Bool
prim_identicalVar external

prim_compareAnyTerm :: a -> a -> Ordering
prim_compareAnyTerm external

prim_showAnyTerm :: _ -> String
prim_showAnyTerm external
