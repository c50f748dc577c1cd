--- Command-line options in the GNU style: `-a`, `-abc`, `-oFILE`, `-o FILE`,
--- `--name`, `--name=VALUE`, `--name VALUE`, and `--` to end them. A long name
--- may be cut to any prefix that tells it from the others.
module System.Console.GetOpt
  ( ArgOrder(..), OptDescr(..), ArgDescr(..), usageInfo, getOpt, getOpt'
  ) where

import Data.List (intercalate, isPrefixOf, maximum)

--- What an argument that is no option does: it ends the options, is set aside,
--- or is turned into an option.
data ArgOrder a = RequireOrder | Permute | ReturnInOrder (String -> a)

--- An option's letters, long names, argument and help text.
data OptDescr a = Option [Char] [String] (ArgDescr a) String

--- No argument, a required or an optional one; the string names it in the help.
data ArgDescr a = NoArg a | ReqArg (String -> a) String | OptArg (Maybe String -> a) String

--- A header line, and a table of the options.
usageInfo :: String -> [OptDescr a] -> String
usageInfo header options = unlines (header : zipWith3 row (padded shorts) (padded longs) helps)
 where
  (shorts, longs, helps) = unzip3 (concatMap usageRows options)
  row short long help    = "  " ++ short ++ "  " ++ long ++ "  " ++ help
  padded column          = let width = maximum (map length column)
                           in [take width (cell ++ repeat ' ') | cell <- column]

usageRows :: OptDescr a -> [(String, String, String)]
usageRows (Option letters names arg help) =
  (shorts, longs, concat (take 1 (lines help))) : [("", "", line) | line <- drop 1 (lines help)]
 where
  shorts = intercalate ", " [['-', c] ++ argument " " "" | c <- letters]
  longs  = intercalate ", " ["--" ++ name ++ argument "=" "=" | name <- names]
  argument required optional = case arg of
    NoArg _       -> ""
    ReqArg _ what -> required ++ what
    OptArg _ what -> "[" ++ optional ++ what ++ "]"

--- The options, the other arguments, and the error messages.
getOpt :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String])
getOpt order options args = (found, others, errors ++ map unrecognized unknowns)
 where
  (found, others, unknowns, errors) = getOpt' order options args
  unrecognized flag                 = "unrecognized option `" ++ flag ++ "'\n"

--- Like `getOpt`, but it returns unknown options by themselves, before the errors.
getOpt' :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String], [String])
getOpt' order options args =
  ( [x | Found x <- items], [s | Other s <- items]
  , [s | Unknown s <- items], [s | Wrong s <- items] )
 where items = scan order options args

data Item a = Found a | Other String | Unknown String | Wrong String

scan :: ArgOrder a -> [OptDescr a] -> [String] -> [Item a]
scan _     _       []           = []
scan order options (arg : args) = case arg of
  "--"              -> map plain args
  '-' : '-' : text  -> continue (longOption options text args)
  '-' : c : letters -> continue (shortOption options c letters args)
  _                 -> case order of
    RequireOrder -> map Other (arg : args)
    _            -> continue (plain arg, args)
 where
  continue (item, rest) = item : scan order options rest
  plain text = case order of
    ReturnInOrder wrap -> Found (wrap text)
    _                  -> Other text

longOption :: [OptDescr a] -> String -> [String] -> (Item a, [String])
longOption options text args = case if null exact then named (isPrefixOf name) else exact of
  []                 -> (Unknown ("--" ++ text), args)
  [Option _ _ arg _] -> withArgument flag arg (if null value then Nothing else Just (tail value)) args
  several            -> (ambiguous flag several, args)
 where
  (name, value) = break (== '=') text
  flag          = "--" ++ name
  exact         = named (== name)
  named test    = [option | option@(Option _ names _ _) <- options, any test names]

shortOption :: [OptDescr a] -> Char -> String -> [String] -> (Item a, [String])
shortOption options c more args = case [o | o@(Option letters _ _ _) <- options, c `elem` letters] of
  []                       -> (Unknown flag, rest)
  [Option _ _ (NoArg x) _] -> (Found x, rest)
  [Option _ _ arg _]       -> withArgument flag arg (if null more then Nothing else Just more) args
  several                  -> (ambiguous flag several, args)
 where
  flag = ['-', c]
  rest = if null more then args else ('-' : more) : args

-- Completes an option, given the value that was attached to it.
withArgument :: String -> ArgDescr a -> Maybe String -> [String] -> (Item a, [String])
withArgument flag arg attached args = case (arg, attached, args) of
  (NoArg x, Nothing, _)               -> (Found x, args)
  (NoArg _, Just _, _)                -> (wrong "doesn't allow an argument", args)
  (OptArg f _, _, _)                  -> (Found (f attached), args)
  (ReqArg f _, Just value, _)         -> (Found (f value), args)
  (ReqArg f _, Nothing, value : rest) -> (Found (f value), rest)
  (ReqArg _ what, Nothing, [])        -> (wrong ("requires an argument " ++ what), [])
 where wrong why = Wrong ("option `" ++ flag ++ "' " ++ why ++ "\n")

ambiguous :: String -> [OptDescr a] -> Item a
ambiguous flag options =
  Wrong (usageInfo ("option `" ++ flag ++ "' is ambiguous; could be one of:") options)
