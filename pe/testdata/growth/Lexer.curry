-- A lexer by derivatives of regular expressions, with more and more keywords.
-- gone: Never Empty Class Seq Alt Star

data Kind = Keyword | Name | Whole | Decimal | Quoted | Operator | Bracket | Blank
  deriving (Eq, Show, Read)

-- | A token. Its offset counts characters.
data Token = Token { kind :: Kind, text :: String, offset :: Int }
  deriving Show

-- | The tokens of a text without the blanks, or the offset at which no rule matches.
tokenize :: [(Kind, Regex)] -> String -> Either Int [Token]
tokenize table = go 0
 where
  go _  []          = Right []
  go at input@(_:_) = case longest table input of
    Nothing     -> Left at
    Just (k, n) ->
      let (lexeme, rest) = splitAt n input
          others         = go (at + n) rest
      in if k == Blank then others else fmap (Token k lexeme at :) others

-- | The kind and the length of the longest match, which is never empty.
longest :: [(Kind, Regex)] -> String -> Maybe (Kind, Int)
longest = scan Nothing 0
 where
  scan best _ _    []     = best
  scan best n live (c:cs) =
    case [(k, d) | (k, r) <- live, let d = derive c r, d /= Never] of
      []   -> best
      next -> case [k | (k, r) <- next, nullable r] of
        []    -> scan best (n + 1) next cs
        k : _ -> scan (Just (k, n + 1)) (n + 1) next cs

------------------------------------------------------------------------------
-- Regular expressions, matched by derivatives

data Regex
  = Never
  | Empty
  | Class Bool [(Char, Char)]  -- inside the ranges, or outside
  | Seq Regex Regex
  | Alt Regex Regex
  | Star Regex
  deriving Eq

nullable :: Regex -> Bool
nullable r = case r of
  Never     -> False
  Empty     -> True
  Class _ _ -> False
  Seq a b   -> nullable a && nullable b
  Alt a b   -> nullable a || nullable b
  Star _    -> True

derive :: Char -> Regex -> Regex
derive c r = case r of
  Class inside ranges | any within ranges == inside -> Empty
  Seq a b | nullable a -> alt (andThen (derive c a) b) (derive c b)
          | otherwise  -> andThen (derive c a) b
  Alt a b -> alt (derive c a) (derive c b)
  Star a  -> andThen (derive c a) r
  _       -> Never
 where within (low, high) = low <= c && c <= high

andThen :: Regex -> Regex -> Regex
andThen a b = case a of
  Never -> Never
  Empty -> b
  _     -> Seq a b

alt :: Regex -> Regex -> Regex
alt a b | a == Never           = b
        | b == Never || a == b = a
        | otherwise            = Alt a b

------------------------------------------------------------------------------
-- Reading the table

-- | Each line has a kind and, after spaces, its expression.
parse :: String -> [(Kind, Regex)]
parse src = [ (read k, regex (dropWhile isSpace r))
            | line <- lines src, let (k, r) = break isSpace line, not (null k) ]

regex :: String -> Regex
regex s = case choice s of
  (r, []) -> r
  _       -> error ("bad expression " ++ s)

choice :: String -> (Regex, String)
choice s = case series s of
  (a, '|' : rest) -> let (b, more) = choice rest in (Alt a b, more)
  done            -> done

series :: String -> (Regex, String)
series s
  | null s || head s `elem` "|)" = (Empty, s)
  | otherwise = let (a, rest) = suffix (atom s)
                    (b, more) = series rest
                in (if b == Empty then a else Seq a b, more)
 where
  suffix (a, t) = case t of
    '*' : rest -> (Star a, rest)
    '+' : rest -> (Seq a (Star a), rest)
    '?' : rest -> (Alt a Empty, rest)
    _          -> (a, t)

atom :: String -> (Regex, String)
atom s = case s of
  '(' : rest       -> let (r, more) = choice rest in (r, drop 1 more)
  '[' : '^' : rest -> ranges False [] rest
  '[' : rest       -> ranges True [] rest
  '.' : rest       -> (Class False [('\n', '\n')], rest)
  _                -> let (c, rest) = letter s in (Class True [(c, c)], rest)
 where
  ranges inside seen t = case (t, letter t) of
    (']' : rest, _)               -> (Class inside (reverse seen), rest)
    (_, (low, '-' : high : rest)) -> ranges inside ((low, high) : seen) rest
    (_, (c, rest))                -> ranges inside ((c, c) : seen) rest

letter :: String -> (Char, String)
letter s = case s of
  '\\' : 'n' : rest -> ('\n', rest)
  '\\' : 't' : rest -> ('\t', rest)
  '\\' : c : rest   -> (c, rest)
  c : rest          -> (c, rest)
  []                -> error "the expression ends early"

table = unlines
  [ "Blank [ \\t\\n]+"
  , "Keyword if" ++ concat ['|' : [chr (97 + i * k `mod` 23) | k <- [1, 5, 7 + i `div` 23]] | i <- [1 .. SIZE `div` 3]]
  , "Name [a-zA-Z_][a-zA-Z0-9_]*"
  , "Whole [0-9]+"
  , "Decimal [0-9]+\\.[0-9]+"
  , "Operator [-+*/<>=!]=?|&&|\\|\\|"
  , "Bracket [(){},;]" ]

tokens text = PEVAL (tokenize (parse table) text)

one k = either id length (tokens (take k "if (bfh <= 3.25) { x1 == 7 && y; }"))
